# GNU make rules from any format that pfmutils reads to .pfm, .pam, .png and .csv.
# Use them with "include pfmutils.mk". They and these variables are described in pfmutils(7):
#
#   PFM_FLAGS FPF_FLAGS FLIR_FLAGS RAW_FLAGS FITS_FLAGS NPY_FLAGS
#   TIFF_FLAGS EXR_FLAGS CSV_READ_FLAGS ANY_FLAGS   how to read a source
#   PNM_FLAGS PNG_FLAGS                             how a source's levels become values
#   VIEW_FLAGS CSV_FLAGS                            how to make a picture, and a table
#   PFMUTILS_BIN                                    the tools' directory, if it is not in PATH

# ---- The formats. Each has the tool that gives its values as PFM, and then its suffixes.

pfmutils_formats = PFM PNM PNG FPF FLIR RAW FITS NPY TIFF EXR CSV_READ ANY

pfmutils_PFM      = anytopfm  pfm PFM
pfmutils_PNM      = pamtopfm  ppm pgm pbm pnm pam PPM PGM PBM PNM PAM
pfmutils_PNG      = pngtopfm  png PNG
pfmutils_FPF      = fpftopfm  fpf FPF
pfmutils_FLIR     = flirtopfm jpg jpeg fff seq JPG JPEG FFF SEQ
pfmutils_RAW      = rawtopfm  raw RAW
pfmutils_FITS     = fitstopfm fits fit fts fits.fz fz fits.gz FITS FIT FTS FITS.FZ FZ FITS.GZ FITS.gz
pfmutils_NPY      = npytopfm  npy NPY
pfmutils_TIFF     = tifftopfm tif tiff TIF TIFF
pfmutils_EXR      = exrtopfm  exr EXR
pfmutils_CSV_READ = csvtopfm  csv tsv CSV TSV
pfmutils_ANY      = anytopfm  gz phm GZ PHM

pfmutils_tool = $(firstword $(pfmutils_$1))
pfmutils_suffixes = $(filter-out $(pfmutils_tool),$(pfmutils_$1))

# ---- Names for sh. Only sh looks into one: make's functions would take it for words or a pattern.

pfmutils_blank := $(subst x,,x x)
define pfmutils_newline


endef

# A newline would end the command, so sh takes it from the end of IFS.
pfmutils_sh_newline = "$${IFS\#??}"
pfmutils_quote = '$(subst $(pfmutils_newline),'$(pfmutils_sh_newline)',$(subst ','\'',$1))'

# One that has a slash, and cannot be taken for an option.
pfmutils_path = $(if $(filter /%,$(firstword $1)),,./)$(pfmutils_quote)

# ---- Commands. Each takes a source's format and suffix, and prints a target of one kind.

pfmutils_bin = $(if $(PFMUTILS_BIN),$(subst $(pfmutils_blank),\ ,$(strip $(PFMUTILS_BIN)))/)

# Make takes a prerequisite for a wildcard, so $< may be scan1.fpf where scan[1].fpf was meant.
pfmutils_source = -- $(call pfmutils_quote,$(if $(findstring /$*.$2,/$<),$<,$*.$2))

pfmutils_pfm = $(pfmutils_bin)$(pfmutils_tool) $($1_FLAGS) $(pfmutils_source)

# A picture is made from the levels themselves, if that is what the source holds.
pfmutils_view = $(if $(filter PNM PNG,$1),,$($1_FLAGS)) $(VIEW_FLAGS) $(pfmutils_source)
pfmutils_png = $(pfmutils_bin)pfmview -png $(pfmutils_view)
pfmutils_pam = $(pfmutils_bin)pfmview -pam $(pfmutils_view)

# There is no pipe, since sh would hide a failure in it.
pfmutils_csv = $(if $(filter PFM,$1), \
	$(pfmutils_bin)pfmtocsv $(PFM_FLAGS) $(CSV_FLAGS) $(pfmutils_source), \
	$(pfmutils_pfm) >"$$work/values" && $(pfmutils_bin)pfmtocsv $(CSV_FLAGS) <"$$work/values")

# ---- Recipes.

pfmutils_echo = $(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,printf '%s\n')

# Runs command $1, then $2. The target is touched last, by a rename, so a failure changes nothing.
define pfmutils_make
@set -e; \
$(pfmutils_echo) $(call pfmutils_quote,$(strip $1) > $@); \
target=$(call pfmutils_path,$@) work=; \
trap 'rm -rf "$$work"' EXIT; \
trap 'exit 1' HUP INT QUIT TERM; \
work=$$(mktemp -d "$${target%/*}/.pfmutils.XXXXXX"); \
{ $1; } >"$$work/pfmutils.new" || exit; \
$2; \
mv -f "$$work/pfmutils.new" "$$target"
endef

# A rule. Takes its first line, the target's kind, the source's format and suffix, and any last step.
define pfmutils_rule
$1
	$$(call pfmutils_make,$$(call pfmutils_$2,$3,$4),$5)
endef

# Rules from each suffix of formats $1 to each kind of target. $2 names their first line.
pfmutils_rules = $(foreach format,$1,$(foreach from,$(call pfmutils_suffixes,$(format)), \
	$(foreach to,pfm pam png csv,$(eval $(call pfmutils_rule,$($2),$(to),$(format),$(from),:)))))

# ---- Rules that append a suffix: a.fpf.png from a.fpf. With "::", no pattern rule remakes a source.

pfmutils_append = %.$(from).$(to):: %.$(from)
$(call pfmutils_rules,$(pfmutils_formats),pfmutils_append)

# ---- Rules that replace the suffix, and lead one way: a.png from a.fpf.

pfmutils_replace = %.$(to): %.$(from)
$(call pfmutils_rules,FPF RAW FITS,pfmutils_replace)

# ---- Rules that replace the suffix, among PFM and the Netpbm formats.
#
# Either of a.pfm and a.pam may be the original, and the other a poorer copy. So a copy gets a stamp,
# .a.pfm.made, with its checksum. Any other file is an original, and is never replaced.
#
# Version 0.1 left an empty stamp just after the file. That vouches for a file that nothing has
# touched since, or, in a folder that was copied whole, for one of the same second or the one before.
#
#   is_copy FILE       its stamp vouches for it
#   untouched FILE B   FILE has not been written, renamed or redated since B was written
#   is_original NAME   it is there, or on VPATH, and is no copy; sets $file to where it is
#   explain NAME       prints a note if it is an original, and so is a newer file of its stem
define pfmutils_functions
is_copy() { \
	stamp=$${1%/*}/.$${1##*/}.made; \
	[ -f "$$1" ] && [ -f "$$stamp" ] || return; \
	if [ -s "$$stamp" ]; then grep -qxF "$$(cksum <"$$1")" "$$stamp"; \
	elif [ "$$1" -nt "$$stamp" ]; then false; \
	elif untouched "$$stamp" "$$stamp"; then untouched "$$1" "$$stamp"; \
	else [ $$(($$(date -r "$$stamp" +%s) - $$(date -r "$$1" +%s))) -le 1 ]; fi; \
}; \
untouched() { [ -n "$$(find "$$1" ! -cnewer "$$2")" ]; }; \
is_original() { \
	for file in "$$1" $(foreach d,$(subst :, ,$(VPATH)),$(call pfmutils_path,$d)/"$$1"); do \
		if [ -e "$$file" ] || [ -h "$$file" ]; then ! is_copy "$$file"; return; fi; \
	done; \
	false; \
}; \
explain() { \
	is_original "$$1" || return; \
	for other in $(addprefix "$${1%.*}".,$(call pfmutils_suffixes,PNM) pfm); do \
		if [ "$$other" -nt "$$file" ] && ! is_copy "$$other"; then \
			printf '%s\n' "$${file#./} is left as it is, though $${other#./} is newer:" \
				'it may be an original; move it away to have it made'; \
			return; \
		fi; \
	done; \
}
endef

# The stamp goes first and covers the old copy too, so that it is true at every moment.
define pfmutils_stamp
$(pfmutils_functions); \
if is_original "$$target"; then printf '%s may be an original, and is left as it is\n' "$$target" >&2; exit 0; fi; \
cksum <"$$work/pfmutils.new" >"$$work/stamp"; \
if [ -f "$$target" ]; then cksum <"$$target" >>"$$work/stamp"; fi; \
mv -f "$$work/stamp" "$${target%/*}/.$${target##*/}.made"
endef

# That keeps originals safe, but make must also choose the right source, and see no cycle. So the rules
# have conditions: order-only prerequisites that can be "made" only while they hold.
#   NAME.pfmutils-original   NAME is an original
#   NAME.pfmutils-free       it is not
#   NAME.pfmutils-last       always; make would try a rule with no condition before the others
pfmutils_never = /dev/null/never
pfmutils_if_original = $(if $(pfmutils_is_original),,$(pfmutils_never))
pfmutils_if_free = $(if $(pfmutils_is_original),$(pfmutils_never)$(call pfmutils_say,$(call pfmutils_ask,explain,)))

# What one of the functions prints about NAME. No shell is started for a plain name that is not there.
pfmutils_ask = $(shell $(pfmutils_functions); name=$(call pfmutils_path,$@); $1 "$${name%.*}" $2)
pfmutils_is_awkward = $(word 2,$@)$(findstring [,$@)$(findstring \,$@)
pfmutils_may_exist = $(or $(VPATH),$(pfmutils_is_awkward),$(wildcard $(basename $@)))
pfmutils_is_original = $(and $(pfmutils_may_exist),$(call pfmutils_ask,is_original,&& echo yes))

# Make may ask about a name several times, but a note is given once.
pfmutils_said :=
pfmutils_say = $(if $1,$(if $(findstring |$1,$(pfmutils_said)),,$(warning $1)$(eval pfmutils_said += |$$1)))

.SECONDEXPANSION:
%.pfmutils-original: $$(pfmutils_if_original) ; +@:
%.pfmutils-free: $$(pfmutils_if_free) ; +@:
%.pfmutils-last: ; +@:

# Takes the target's kind, the source's format and suffix, and the conditions.
pfmutils_guarded = $(eval $(call pfmutils_rule,%.$1: %.$3 | $4,$1,$2,$3,$(pfmutils_last_step)))
pfmutils_last_step = $(if $(filter pfm pam,$1),$$(pfmutils_stamp),:)

# A Netpbm file is the source, unless there is an original PFM.
$(foreach from,$(filter-out pam,$(call pfmutils_suffixes,PNM)), \
	$(foreach to,pfm png csv,$(call pfmutils_guarded,$(to),PNM,$(from),%.pfm.pfmutils-free)) \
	$(call pfmutils_guarded,pam,PNM,$(from),%.pfm.pfmutils-free %.pam.pfmutils-free))
$(foreach to,pfm png csv,$(call pfmutils_guarded,$(to),PNM,pam,%.pam.pfmutils-original %.pfm.pfmutils-free))

# Otherwise the PFM is.
$(foreach from,$(call pfmutils_suffixes,PFM), \
	$(foreach to,png csv,$(call pfmutils_guarded,$(to),PFM,$(from),%.$(to).pfmutils-last)) \
	$(call pfmutils_guarded,pam,PFM,$(from),%.pam.pfmutils-free %.pam.pfmutils-last))

# For a .pam that a rule of the user's has yet to make.
$(call pfmutils_guarded,png,PNM,pam,%.png.pfmutils-last)
