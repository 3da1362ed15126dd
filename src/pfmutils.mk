# GNU make rules from any format that pfmutils reads to .pfm, .nrrd, .pam, .png and .csv.
# Use them with "include pfmutils.mk". They and their variables are described in pfmutils(7).

# ---- The formats. Each has the tool that gives its values as PFM, and then its suffixes.

pfmutils_formats = PFM PNM PNG FPF FLIR RAW FITS NPY TIFF EXR NRRD FLO HDR CSV_READ ANY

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
pfmutils_NRRD     = nrrdtopfm nrrd NRRD
pfmutils_FLO      = flotopfm  flo FLO
pfmutils_HDR      = hdrtopfm  hdr HDR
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

pfmutils_convert = $(pfmutils_bin)$(pfmutils_tool) $($1_FLAGS)
pfmutils_nrrd = $(pfmutils_convert) -keep $(pfmutils_source)
pfmutils_pfm = $(pfmutils_convert) $(pfmutils_source)$(if $(filter -k -ke% --k --ke%,$($1_FLAGS)), \
	$(error $@ would hold NRRD: take -keep out of $1_FLAGS, and ask for $*.$2.nrrd))

# A picture is made from the levels themselves, if that is what the source holds.
pfmutils_view = $(if $(filter PNM PNG,$1),,$($1_FLAGS)) $(VIEW_FLAGS) $(pfmutils_source)
pfmutils_png = $(pfmutils_bin)pfmview -png $(pfmutils_view)
pfmutils_pam = $(pfmutils_bin)pfmview -pam $(pfmutils_view)

# There is no pipe, since sh would hide a failure in it.
pfmutils_csv = $(if $(filter PFM,$1), \
	$(pfmutils_bin)pfmtocsv $(PFM_FLAGS) $(CSV_FLAGS) $(pfmutils_source), \
	$(pfmutils_convert) $(pfmutils_source) >"$$work/values" && \
	$(pfmutils_bin)pfmtocsv $(CSV_FLAGS) <"$$work/values")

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
new=$$work/new; \
{ $1; } >"$$new" || exit; \
$2; \
mv -f "$$new" "$$target"
endef

# ---- The guard. A target whose name replaces the source's suffix may be an original.
#
# What such a rule makes gets a stamp, .NAME.made, with its checksum. " one-way" follows that if the
# source was neither PFM nor Netpbm. Version 0.1 left an empty stamp just after the file. That vouches
# for a file that nothing has touched since, or, in a copied folder, for one at most a second older.
#
#   locate NAME           it is there, or on VPATH; sets $file to where
#   is_copy FILE [SUFFIX] its stamp has its checksum, alone or with that suffix
#   untouched FILE B      FILE has not been written, renamed or redated since B was written
#   is_original NAME      it is there, and is no copy
#   explain NAME          prints a note if it is an original, and so is a newer file of its stem
define pfmutils_functions
locate() { \
	for file in "$$1" $(foreach d,$(subst :, ,$(VPATH)),$(call pfmutils_path,$d)/"$${1#./}"); do \
		if [ -e "$$file" ] || [ -h "$$file" ]; then return 0; fi; \
	done; \
	false; \
}; \
is_copy() { \
	stamp=$${1%/*}/.$${1##*/}.made; \
	[ -f "$$1" ] && [ -f "$$stamp" ] || return; \
	if [ -s "$$stamp" ]; then sum=$$(cksum <"$$1"); grep -qxF -e "$$sum" -e "$$sum$${2-}" "$$stamp"; \
	elif [ "$$1" -nt "$$stamp" ]; then false; \
	elif untouched "$$stamp" "$$stamp"; then untouched "$$1" "$$stamp"; \
	else [ $$(($$(date -r "$$stamp" +%s) - $$(date -r "$$1" +%s))) -le 1 ]; fi; \
}; \
untouched() { [ -n "$$(find "$$1" ! -cnewer "$$2")" ]; }; \
is_original() { locate "$$1" && ! is_copy "$$file"; }; \
explain() { \
	is_original "$$1" || return; \
	for other in $(addprefix "$${1%.*}".,$(call pfmutils_suffixes,PNM) pfm); do \
		[ "$$other" -nt "$$file" ] && ! is_copy "$$other" || continue; \
		printf '%s\n' "$${file#./} is left as it is, though $${other#./} is newer:" \
			'it may be an original; move it away to have it made'; \
		return; \
	done; \
}
endef

# Patterns for the start of a file, in hex for PNG and with _ for white space. No rule made a file that
# lacks a trait of the new one: our layout, at most 8 bits, no alpha, or nothing but numbers.
pfmutils_traits_png = '494441547801$$' '^08' '^..0[02]'
pfmutils_traits_pam = '^P7(_[A-Z]+_[0-9]+){4}_TUPLTYPE_(BLACK|GRAY|RGB)' 'MAXVAL_[0-9]{1,3}_' '[^A]_ENDHDR'
pfmutils_traits_pfm = '^P[fF]4?_[0-9]+_[0-9]+_-?1\.000000_'
pfmutils_traits_csv = '^[0-9[:punct:]aefin]*$$'
pfmutils_start = $(if $(filter png,$1),od -An -tx1 -j24 -N19 | tr -d ' \n',dd count=8 | tr ' \t\n\0' ____)

# Takes the target's kind, and the source's format and suffix. The stamp is written before the target,
# and covers the old copy too, so that it is true at every moment.
define pfmutils_guard
$(pfmutils_functions); \
export LC_ALL=C; \
has_trait() { { $(pfmutils_start); } 2>/dev/null <"$$1" | grep -aqE "$$2"; }; \
leave() { printf '%s is left as it is, since no rule made it; ask for %s instead\n' "$${file#./}" \
	$(call pfmutils_quote,$*.$3.$1) >&2; exit 0; }; \
if locate "$$target" && ! is_copy "$$file" ' one-way'; then \
	[ -f "$$file" ] && [ ! -h "$$file" ] || leave; \
	for trait in $(pfmutils_traits_$1); do \
		[ ! -s "$$file" ] || has_trait "$$file" "$$trait" || ! has_trait "$$new" "$$trait" || leave; \
	done; \
	if cmp -s "$$new" "$$target"; then touch "$$target"; exit; fi; \
	if [ -s "$$target" ]; then \
		n=1; while [ -e "$$target.old$$n" ] || [ -h "$$target.old$$n" ]; do n=$$((n + 1)); done; \
		mv "$$target" "$$target.old$$n"; \
		printf '%s may be an original, and is set aside as %s\n' "$${target#./}" "$${target#./}.old$$n" >&2; \
	fi; \
fi; \
for made in "$$new" "$$target"; do \
	[ ! -f "$$made" ] || echo "$$(cksum <"$$made")$(if $(filter PFM PNM,$2),, one-way)"; \
done >"$$work/stamp"; \
mv -f "$$work/stamp" "$${target%/*}/.$${target##*/}.made" || :
endef

# ---- Conditions. PFM and Netpbm files are made from each other, so make must be led to the original,
# and see no cycle. A condition is an order-only prerequisite that can be "made" only while it holds.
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

# ---- The rules. Where a name has several sources, the first is taken.

# Takes a rule's first line, the target's kind, the source's format and suffix, and any guard.
define pfmutils_rule
$1
	$$(call pfmutils_make,$$(call pfmutils_$2,$3,$4),$(if $5,$$(call $5,$2,$3,$4),:))
endef

# a.fpf.png from a.fpf. With "::", no pattern rule remakes a source.
$(foreach f,$(pfmutils_formats),$(foreach s,$(call pfmutils_suffixes,$f),$(foreach t,pfm nrrd pam png csv, \
	$(eval $(call pfmutils_rule,%.$s.$t:: %.$s,$t,$f,$s,)))))

# a.png from a.fpf. Takes the targets' kinds, the sources' format and suffixes, and the conditions.
pfmutils_replace = $(foreach s,$3,$(foreach t,$1, \
	$(eval $(call pfmutils_rule,%.$t: %.$s | $4,$t,$2,$s,pfmutils_guard))))
$(foreach f,FPF RAW FITS,$(call pfmutils_replace,pfm pam png csv,$f,$(call pfmutils_suffixes,$f),))

# A Netpbm file is the source, unless there is an original PFM.
$(call pfmutils_replace,pfm pam png csv,PNM,$(filter-out pam,$(call pfmutils_suffixes,PNM)),%.pfm.pfmutils-free)
$(call pfmutils_replace,pfm png csv,PNM,pam,%.pam.pfmutils-original %.pfm.pfmutils-free)
$(foreach kind,png csv,$(call pfmutils_replace,$(kind),PFM,pfm PFM,%.$(kind).pfmutils-last))
$(call pfmutils_replace,pam,PFM,pfm PFM,%.pam.pfmutils-free %.pam.pfmutils-last)

# For a .pam that a rule of the user's has yet to make.
$(call pfmutils_replace,png,PNM,pam,%.png.pfmutils-last)
