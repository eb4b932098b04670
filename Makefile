# `make` builds build/framework. BUILD, CFLAGS and LDFLAGS select another variant.
BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := 0.1.0
CORES := $(shell nproc 2>/dev/null || echo 1)
# For a recursive make, unless the caller has chosen.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))

SUBMAKE = $(MAKE) -s --no-print-directory $(PARALLEL)

LIBRARY_FOLDERS := base lang config migrate runtime
PACKAGES := libpq json-c libsodium sqlite3

sources = $(sort $(shell find $(wildcard $(1)) /dev/null -name '$(2)'))
objects = $(patsubst %,$(BUILD)/objects/%.o,$(basename $(1)))

GRAMMARS := $(call sources,lang,*.y)
SCANNERS := $(call sources,lang,*.l)
GRAMMAR_HEADERS := $(GRAMMARS:%.y=$(BUILD)/sources/%.h)
# An SQL file among the sources becomes a C string, which a C file beside it includes.
SQL_STRINGS := $(patsubst %,$(BUILD)/sources/%.inc,$(call sources,$(LIBRARY_FOLDERS),*.sql))
GENERATED_HEADERS := $(GRAMMAR_HEADERS) $(SQL_STRINGS)
LIBRARY_OBJECTS := $(call objects,$(call sources,$(LIBRARY_FOLDERS),*.c) $(GRAMMARS) $(SCANNERS))
CLI_OBJECTS := $(call objects,$(call sources,cli,*.c))

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
PACKAGE_FLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) 2>/dev/null))
# The schema model reads a vector of tables as one of objects, which strict aliasing forbids.
COMPILE_FLAGS = -std=c11 -D_GNU_SOURCE -DFRAMEWORK_VERSION='"$(VERSION)"' -I. -I$(BUILD)/sources \
	$(PACKAGE_FLAGS) $(WARNINGS) -fPIC -fvisibility=hidden -fno-strict-aliasing $(CPPFLAGS) $(CFLAGS)
LIBRARIES = $(shell pkg-config --libs $(PACKAGES)) -lpg_query -lm -pthread

.PHONY: all clean FORCE
.SECONDARY:
.SUFFIXES:
.DELETE_ON_ERROR:

all: $(BUILD)/framework

$(BUILD)/framework: $(CLI_OBJECTS) $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/objects/%.o: %.c | $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(COMPILE_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/objects/%.o: $(BUILD)/sources/%.c | $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(COMPILE_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/sources/%.c $(BUILD)/sources/%.h: %.y
	@mkdir -p $(@D)
	bison -Wall -Werror --defines=$(BUILD)/sources/$*.h -o $(BUILD)/sources/$*.c $<

$(BUILD)/sources/%.c: %.l
	@mkdir -p $(@D)
	flex -o $@ $<

$(BUILD)/sources/%.sql.inc: %.sql
	@mkdir -p $(@D)
	sed 's/[\\"?]/\\&/g; s/.*/"&\\n"/' $< > $@

# The list is rewritten only when a command comes or goes.
$(BUILD)/sources/commands.def: FORCE
	@mkdir -p $(@D)
	@printf 'COMMAND(%s)\n' $(basename $(notdir $(call sources,cli/commands,*.c))) > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
$(BUILD)/objects/cli/table.o: $(BUILD)/sources/commands.def

clean:
	rm -rf $(BUILD)

-include $(wildcard tools/make/*.mk)
-include $(call sources,$(BUILD)/objects,*.d)
