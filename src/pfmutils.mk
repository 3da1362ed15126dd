# GNU make rules from any format that pfmutils reads to .pfm, .pam, .png and .csv.
# Use them with "include pfmutils.mk". The variables are described in pfmutils(7):
#   FPF_FLAGS RAW_FLAGS FITS_FLAGS PFM_FLAGS  how to read a source
#   PNM_FLAGS                                 how a Netpbm file's levels become values
#   VIEW_FLAGS CSV_FLAGS                      how to make a picture, and a table
#   PFMUTILS_BIN                              the tools' directory, if it is not in PATH

pfmutils_path = $(PFMUTILS_BIN:%=%/)
pfmutils_quote = '$(subst ','\'',$1)'
pfmutils_from = -- $(call pfmutils_quote,$<)
pfmutils_to = $(call pfmutils_quote,$@)

# A target gets its name only once it is whole. There are no pipes, whose failures sh would hide.
pfmutils_keep = >$(pfmutils_to).tmp && mv -f -- $(pfmutils_to).tmp $(pfmutils_to) || \
	{ rm -f -- $(pfmutils_to) $(pfmutils_to).tmp $(pfmutils_to).pfm.tmp; exit 1; }
pfmutils_csv = >$(pfmutils_to).pfm.tmp && \
	$(pfmutils_path)pfmtocsv $(CSV_FLAGS) <$(pfmutils_to).pfm.tmp $(pfmutils_keep); \
	rm -f -- $(pfmutils_to).pfm.tmp

# Rules lead both ways between .pfm and the Netpbm formats, and must never replace an original with
# its own copy. So those rules leave a stamp, and a file with none, or newer than it, is an original.
pfmutils_stamp = $(dir $1).$(notdir $1).made
pfmutils_stamp_word = $(call pfmutils_quote,$(pfmutils_stamp))
pfmutils_mark = @rm -f -- $(foreach s,pfm pam,$(call pfmutils_stamp_word,$*.$s)); \
	: >$(call pfmutils_stamp_word,$@)
pfmutils_original = $(and $(wildcard $1 $(addsuffix /$1,$(subst :, ,$(VPATH)))),$(if \
	$(wildcard $(pfmutils_stamp)),$(shell [ $(pfmutils_quote) -nt $(pfmutils_stamp_word) ] && echo y),y))

# The guards take a target. A prerequisite that cannot exist turns a pattern rule off for it.
pfmutils_off = /dev/null/never
pfmutils_spare_pfm = $(if $(call pfmutils_original,$(basename $1).pfm),$(pfmutils_off))
pfmutils_spare_pam = $(if $(pfmutils_original),$(pfmutils_off))
pfmutils_from_pam = $(if $(call pfmutils_original,$(basename $1).pam),$(pfmutils_spare_pfm),$(pfmutils_off))
.SECONDEXPANSION:

# Target's suffix, source's suffix, the variable for pfmview's input options, and any guard.
define pfmutils_picture
%.$1: %.$2 $$$$(call $4,$$$$@)
	$$(pfmutils_path)pfmview -$1 $$($3) $$(VIEW_FLAGS) $$(pfmutils_from) $$(pfmutils_keep)
	$(if $(filter pam.pfm,$1.$2),$$(pfmutils_mark))
endef

# Source's suffix, the variable for the converter's options, the converter, and any guard.
define pfmutils_source
$(call pfmutils_picture,png,$1,$(if $4,,$2),$4)
$(if $(filter-out pam,$1),$(call pfmutils_picture,pam,$1,$(if $4,,$2),$4))
%.csv: %.$1 $$$$(call $4,$$$$@)
	$$(pfmutils_path)$3 $$($2) $$(pfmutils_from) $$(pfmutils_csv)
%.pfm: %.$1 $$$$(call $4,$$$$@)
	$$(pfmutils_path)$3 $$($2) $$(pfmutils_from) $$(pfmutils_keep)
	$(if $4,$$(pfmutils_mark))
endef

# Where a name has several sources, the first of these is taken.
$(eval $(call pfmutils_source,fpf,FPF_FLAGS,fpftopfm))
$(eval $(call pfmutils_source,raw,RAW_FLAGS,rawtopfm))
$(foreach s,fits fit fts fits.fz fz fits.gz,$(eval $(call pfmutils_source,$s,FITS_FLAGS,fitstopfm)))
$(foreach s,ppm pgm pbm pnm,$(eval $(call pfmutils_source,$s,PNM_FLAGS,pamtopfm,pfmutils_spare_pfm)))
$(eval $(call pfmutils_source,pam,PNM_FLAGS,pamtopfm,pfmutils_from_pam))
$(eval $(call pfmutils_picture,png,pfm,PFM_FLAGS))
$(eval $(call pfmutils_picture,pam,pfm,PFM_FLAGS,pfmutils_spare_pam))

%.csv: %.pfm
	$(pfmutils_path)pfmtocsv $(PFM_FLAGS) $(CSV_FLAGS) $(pfmutils_from) $(pfmutils_keep)

# For a .pam that a rule of the user's has yet to make.
$(eval $(call pfmutils_picture,png,pam))
