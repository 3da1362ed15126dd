# For GNU make. Everything that it makes goes under $(BUILD).
VERSION = 0.3.0
BUILD = build

# Put before a command, this shows a verb and the target in its place, unless V=1 asks for the whole.
brief = $(if $(filter 1,$(V))$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '$1 $@';)

LIB_SOURCES := $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
TOOLS := $(sort $(basename $(notdir $(wildcard src/*.c))))
LIBRARY = $(BUILD)/libformat.a

all: $(TOOLS:%=$(BUILD)/bin/%) $(LIBRARY)

ifneq ($(MAKECMDGOALS),clean)
include $(BUILD)/config.mk
endif

# A build directory is configured again, with the same settings, whenever configure has changed.
ifneq ($(CONFIGURE_CHECKSUM),$(shell cksum <configure))
$(BUILD)/config.mk: always
endif
$(BUILD)/config.mk:
	./configure --builddir=$(BUILD) --recheck

LANGUAGE = -std=c11 $(FEATURES) -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' -Ilib -I$(BUILD)
WARNINGS = -Wall -Wextra -Wconversion -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
# Linking with fast math makes the CPU flush tiny numbers to zero. Only a later -O undoes -Ofast.
EXACT = $(if $(filter -Ofast,$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)),-O3) $(EXACT_CFLAGS)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(THREAD_FLAGS) $(EARLY_CFLAGS) $(VECTOR_CFLAGS) \
	$(CPPFLAGS) $(CFLAGS) $(EXACT)
LINK = $(call brief,link) $(CC) $(THREAD_FLAGS) $(CFLAGS) $(EARLY_LDFLAGS) $(LDFLAGS) $(EXACT) -o $@ $^ -lm

$(BUILD)/obj/%.o: %.c $(BUILD)/config.mk Makefile
	@mkdir -p $(@D)
	$(call brief,compile) $(COMPILE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
	@rm -f $@
	$(call brief,archive) $(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/src/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

-include $(wildcard $(addprefix $(BUILD)/obj/,*/*.d */*/*.d */*/*/*.d))

# What gets installed. Tools, and pages in sections 1 and 5, take the program prefix.
PAGES := $(notdir $(wildcard man/*.[15]))
MK_FILE = $(DESTDIR)$(includedir)/pfmutils.mk
OVERVIEWS := $(notdir $(wildcard man/*.7))
BASH_DIR = $(DESTDIR)$(datadir)/bash-completion/completions
ZSH_FILE = $(DESTDIR)$(datadir)/zsh/site-functions/_pfmutils
overview_file = $(DESTDIR)$(mandir)/man7/$1
tool_file = $(DESTDIR)$(bindir)/$(program_prefix)$1
page_file = $(DESTDIR)$(mandir)/man$(subst .,,$(suffix $1))/$(program_prefix)$1

# Writes the list of tools into the completions, and puts the program prefix before every name.
RENAME = sed -e '/^\#compdef /s/ .*/ $(TOOLS)/' -e '/^_pfmutils_tools=.*BASH_SOURCE/s/=.*/=($(TOOLS))/' \
	$(foreach t,$(TOOLS),-e 's/$t/$(program_prefix)&/g') \
	$(foreach f,$(basename $(filter %.5,$(PAGES))),-e 's/^\.Nm $f$$/.Nm $(program_prefix)$f/') \
	-e '/^\./s/Xr \([a-z]*\) 5/Xr $(program_prefix)\1 5/g' \
	-e 's/^\.Dt \(.* [15]\)$$/.Dt $(shell echo $(program_prefix) | tr a-z A-Z)\1/'

# Source, destination and mode.
define put
	$(if $(filter ~%,$(firstword $2)),$(error $2: write the directory out, without the tilde))
	@echo 'install $2'; umask 022; mkdir -p "$$(dirname '$2')" && rm -f '$2' && cp $1 '$2' && chmod $3 '$2'

endef

$(BUILD)/renamed/%: % $(TOOLS:%=src/%.c) $(BUILD)/config.mk Makefile
	@mkdir -p $(@D)
	@$(RENAME) $< >$@

install: all $(addprefix $(BUILD)/renamed/,$(wildcard man/*.[157] src/pfmutils.*))
	$(foreach t,$(TOOLS),$(call put,$(BUILD)/bin/$t,$(call tool_file,$t),755))
	$(foreach t,$(TOOLS),$(call put,$(BUILD)/renamed/src/pfmutils.bash,$(BASH_DIR)/$(program_prefix)$t,644))
	$(foreach p,$(PAGES),$(call put,$(BUILD)/renamed/man/$p,$(call page_file,$p),644))
	$(foreach p,$(OVERVIEWS),$(call put,$(BUILD)/renamed/man/$p,$(call overview_file,$p),644))
	$(call put,$(BUILD)/renamed/src/pfmutils.mk,$(MK_FILE),644)
	$(call put,$(BUILD)/renamed/src/pfmutils.zsh,$(ZSH_FILE),644)

uninstall:
	rm -f $(foreach t,$(TOOLS),'$(call tool_file,$t)' '$(BASH_DIR)/$(program_prefix)$t')
	rm -f $(foreach p,$(PAGES),'$(call page_file,$p)')
	rm -f $(foreach p,$(OVERVIEWS),'$(call overview_file,$p)') '$(MK_FILE)' '$(ZSH_FILE)'

# The same files give the same bytes, whoever packs them and whenever. This needs GNU tar.
PACKAGE = pfmutils-$(VERSION)
dist:
	LC_ALL=C tar --format=ustar --sort=name --owner=0 --group=0 --numeric-owner --mode=u+w,go=rX,a+rX \
		--mtime=@$(or $(SOURCE_DATE_EPOCH),946684800) --exclude='*~' --exclude='.*.sw?' \
		--transform='s,^,$(PACKAGE)/,' -cf $(BUILD)/$(PACKAGE).tar \
		.ci .clang-format .clang-tidy .gitignore COPYING Makefile README configure lib man src test
	gzip -9nf $(BUILD)/$(PACKAGE).tar

clean:
	rm -rf $(BUILD)

include test/targets.mk

.PHONY: all always install uninstall dist clean
.SECONDARY:
.DELETE_ON_ERROR:
