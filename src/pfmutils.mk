# GNU make rules from any format that pfmutils reads to .pfm, .pam, .png and .csv.
# Use them with "include pfmutils.mk". The variables are described in pfmutils(7):
#   FPF_FLAGS RAW_FLAGS FITS_FLAGS PFM_FLAGS  how to read a source
#   PNM_FLAGS                                 how a Netpbm file's levels become values
#   VIEW_FLAGS CSV_FLAGS                      how to make a picture, and a table
#   PFMUTILS_BIN                              the tools' directory, if it is not in PATH

pfmutils_path = $(PFMUTILS_BIN:%=%/)

# A target gets its name only once it is whole. There are no pipes, whose failures sh would hide.
pfmutils_keep = >'$@.tmp' && mv -f -- '$@.tmp' '$@' || \
	{ rm -f -- '$@' '$@.tmp' '$@.pfm.tmp'; exit 1; }
pfmutils_csv = >'$@.pfm.tmp' && $(pfmutils_path)pfmtocsv $(CSV_FLAGS) <'$@.pfm.tmp' \
	$(pfmutils_keep); rm -f -- '$@.pfm.tmp'

# Rules lead both ways between .pfm and the Netpbm formats, and must never replace an original with
# its own copy. So a .pfm counts as the original unless it has the stamp that our rule leaves.
pfmutils_stamp = $(dir $1).$(notdir $(basename $1)).pfm.made
pfmutils_found = $(wildcard $1 $(addsuffix /$1,$(subst :, ,$(VPATH))))
pfmutils_pfm_is_original = $(if $(wildcard $(pfmutils_stamp)),,$(call pfmutils_found,$(basename $1).pfm))

# A prerequisite that cannot exist turns a pattern rule off for one target.
pfmutils_off = /dev/null/never
pfmutils_if_from_pnm = $(if $(pfmutils_pfm_is_original),$(pfmutils_off))
pfmutils_if_from_pfm = $(if $(pfmutils_pfm_is_original),,$(if $(call pfmutils_found,$1),$(pfmutils_off)))
.SECONDEXPANSION:

# Suffix, the variable for pfmview's input options, and the guard.
define pfmutils_pictures
%.png: %.$1 $$$$(call $3,$$$$@)
	$$(pfmutils_path)pfmview -png $$($2) $$(VIEW_FLAGS) -- '$$<' $$(pfmutils_keep)
ifneq ($1,pam)
%.pam: %.$1 $$$$(call $(or $4,$3),$$$$@)
	$$(pfmutils_path)pfmview -pam $$($2) $$(VIEW_FLAGS) -- '$$<' $$(pfmutils_keep)
endif
endef

# Suffix, the variable for the converter's options, the guard, and the converter.
define pfmutils_values
%.csv: %.$1 $$$$(call $3,$$$$@)
	$$(pfmutils_path)$4 $$($2) -- '$$<' $$(pfmutils_csv)
%.pfm:$(if $3,:) %.$1 $$$$(call $3,$$$$@)
	$$(pfmutils_path)$4 $$($2) -- '$$<' $$(pfmutils_keep)
	$(if $3,@: >'$$(call pfmutils_stamp,$$@)')
endef

pfmutils_measured = $(eval $(call pfmutils_pictures,$1,$2))$(eval $(call pfmutils_values,$1,$2,,$3))
pfmutils_netpbm = $(eval $(call pfmutils_pictures,$1,,pfmutils_if_from_pnm)) \
	$(eval $(call pfmutils_values,$1,PNM_FLAGS,pfmutils_if_from_pnm,pamtopfm))

# Where a name has several sources, the first of these is taken.
$(call pfmutils_measured,fpf,FPF_FLAGS,fpftopfm)
$(call pfmutils_measured,raw,RAW_FLAGS,rawtopfm)
$(foreach s,fits fit fts fits.fz fz fits.gz,$(call pfmutils_measured,$s,FITS_FLAGS,fitstopfm))
$(foreach s,ppm pgm pbm pnm pam,$(call pfmutils_netpbm,$s))
$(eval $(call pfmutils_pictures,pfm,PFM_FLAGS,,pfmutils_if_from_pfm))

%.csv: %.pfm
	$(pfmutils_path)pfmtocsv $(PFM_FLAGS) $(CSV_FLAGS) -- '$<' $(pfmutils_keep)
