# The targets that test, measure and show the tools. The top Makefile includes this.
HELPERS := $(patsubst %.c,$(BUILD)/%,$(wildcard test/helpers/*.c))
UNITS := $(patsubst %.c,$(BUILD)/%,$(wildcard test/unit/*.c))
FAULTY_TOOLS := $(TOOLS:%=$(BUILD)/test/faulty/%)
FUZZERS := $(patsubst %.c,$(BUILD)/%,$(filter-out %/harness.c,$(wildcard test/fuzz/*.c)))
C_FILES := $(wildcard src/*.c lib/*/*.[ch] lib/*/*/*.[ch] test/*/*.[ch])
SCRIPTS := configure .ci/run src/pfmutils.bash \
	$(wildcard test/*.bats test/*.bash test/*.sh test/*/*.sh test/*/*.bash test/*/*/*.bash)

# For a cross build, the command that runs its programs.
EMULATOR =
BATS = bats
# The tests that are quick, and need no peer.
TESTS = $(filter-out test/peers% test/large% test/faults%,$(wildcard test/*.bats))
# How many files of tests run at once. Bats needs GNU parallel for more than one.
TEST_JOBS ?= $(if $(findstring GNU,$(shell parallel --version 2>/dev/null)),$(shell getconf _NPROCESSORS_ONLN),1)
FUZZ_SECONDS = 300
# A pattern for the names of the benchmark's jobs, or of the fuzzers.
JOBS =

$(HELPERS) $(UNITS): $(BUILD)/test/%: $(BUILD)/obj/test/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(FAULTY_TOOLS): $(BUILD)/test/faulty/%: $(BUILD)/obj/src/%.o $(BUILD)/obj/test/faults/calls.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(FUZZERS): $(BUILD)/test/%: $(BUILD)/obj/test/%.o $(BUILD)/obj/test/fuzz/harness.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer

programs: all $(HELPERS) $(UNITS) $(FAULTY_TOOLS)

check-all coverage distcheck: TESTS = test
check check-all: programs
	@command -v $(BATS) >/dev/null || { echo 'make check needs bats-core 1.5 or later: try' \
		'"apt-get install bats", or see https://github.com/bats-core/bats-core' >&2; exit 1; }
	@: >$(BUILD)/skipped
	@BUILD='$(abspath $(BUILD))' EMULATOR='$(EMULATOR)' PROGRAM_PREFIX='$(program_prefix)' \
		SKIPPED='$(abspath $(BUILD))/skipped' $(BATS) \
		$(if $(filter-out 1,$(TEST_JOBS)),--jobs $(TEST_JOBS) --no-parallelize-within-files) $(TESTS)
	@test ! -s $(BUILD)/skipped || { echo 'Tests that were skipped, and why:'; sort $(BUILD)/skipped | uniq -c; }

demo: all $(BUILD)/test/helpers/scene
	@test/demo.sh $(BUILD)

bench: all $(HELPERS)
	test/bench/run.sh $(BUILD) '$(JOBS)'

fuzz: programs
	+MAKE='$(MAKE)' test/fuzz/run.sh $(BUILD) $(FUZZ_SECONDS) '$(JOBS)' \
		$(if $(filter command%,$(origin TESTS)),$(TESTS))

coverage:
	+MAKE='$(MAKE)' test/coverage.sh $(BUILD)/coverage '$(TESTS)'

distcheck: dist
	+MAKE='$(MAKE)' test/distcheck.sh $(BUILD)/$(PACKAGE).tar.gz '$(TESTS)'

check-releases: all $(HELPERS)
	test/releases.sh $(BUILD)

lint: lint-format lint-scripts lint-pages lint-types $(addprefix lint-tidy/,$(filter %.c,$(C_FILES)))
lint-format:
	clang-format --dry-run --Werror $(C_FILES)
lint-scripts:
	shellcheck -x $(SCRIPTS)
# Which other pages are installed is no matter of ours.
lint-pages:
	mandoc -Tlint -Wwarning man/*.[157]
	! mandoc -Tlint man/*.[157] 2>/dev/null | grep -v 'referenced manual not found'
lint-types:
	gcc $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only $(filter %.c,$(C_FILES))
	clang $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only $(filter %.c,$(C_FILES))
lint-tidy/%:
	clang-tidy --quiet $* -- $(LANGUAGE) -fno-caret-diagnostics

.PHONY: programs check check-all check-releases demo bench fuzz coverage distcheck
.PHONY: lint lint-format lint-scripts lint-pages lint-types
