# For GNU make. Everything that it makes goes under $(BUILD).
VERSION = 0.1.0
BUILD = build

LIB_SOURCES := $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
TOOLS := $(sort $(basename $(notdir $(wildcard src/*.c))))
LIBRARY = $(BUILD)/libformat.a

all: $(TOOLS:%=$(BUILD)/bin/%) $(LIBRARY)

$(BUILD)/config.mk:
	./configure --builddir=$(BUILD)

ifneq ($(MAKECMDGOALS),clean)
include $(BUILD)/config.mk
endif

LANGUAGE = -std=c11 -D_POSIX_C_SOURCE=200809L -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	-Ilib -I$(BUILD)
WARNINGS = -Wall -Wextra -Wconversion -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(EARLY_CFLAGS) $(VECTOR_CFLAGS) $(CPPFLAGS) $(CFLAGS) \
	$(EXACT_CFLAGS)
LINK = $(CC) $(CFLAGS) $(EARLY_LDFLAGS) $(LDFLAGS) -o $@ $^ -lm

$(BUILD)/obj/%.o: %.c $(BUILD)/config.mk Makefile
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/src/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

-include $(wildcard $(addprefix $(BUILD)/obj/,*/*.d */*/*.d */*/*/*.d))

clean:
	rm -rf $(BUILD)

.PHONY: all clean
.SECONDARY:
.DELETE_ON_ERROR:
