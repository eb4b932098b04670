# The tests. tests/README.md describes them.
TEST_OBJECTS := $(call objects,$(call sources,tests/harness tests/unit,*.c))
EXAMPLES := $(BUILD)/tests/programs/startup-static $(BUILD)/tests/programs/startup-shared
HOSTS := $(BUILD)/tests/programs/host-own-sqlite $(BUILD)/tests/programs/host-same-sqlite
SANITIZE_FLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
VERSIONS ?= 13 18

.PHONY: test test-drift test-changes test-online test-pairs test-programs test-sanitize test-versions test-consumers test-corpus consumers

$(BUILD)/tests/runner: $(TEST_OBJECTS) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) -lcunit

$(BUILD)/tests/programs/startup-static: $(BUILD)/libframework.a
$(BUILD)/tests/programs/startup-shared: $(BUILD)/$(SONAME)
$(EXAMPLES): examples/startup.c $(BUILD)/include/framework.h
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(CFLAGS) $(LDFLAGS) -I$(BUILD)/include -Wl,-rpath,'$$ORIGIN/../..' -o $@ \
		$(filter-out %.h,$^) $(LIBRARIES)

# The first holds a copy of SQLite, and hides it from the library, which loads the system's.
$(BUILD)/tests/programs/host-own-sqlite: HOST_SQLITE = -l:libsqlite3.a -Wl,--exclude-libs,ALL
$(BUILD)/tests/programs/host-same-sqlite: HOST_SQLITE = -lsqlite3
$(HOSTS): tests/programs/sqlite_host.c $(BUILD)/include/framework.h $(BUILD)/$(SONAME)
	@mkdir -p $(@D)
	$(CC) -D_GNU_SOURCE $(PACKAGE_FLAGS) $(WARNINGS) $(CFLAGS) $(LDFLAGS) -I$(BUILD)/include \
		-Wl,-rpath,'$$ORIGIN/../..' -o $@ $< $(shell pkg-config --libs-only-L sqlite3) \
		$(HOST_SQLITE) $(BUILD)/$(SONAME) -lm -pthread

test-programs: all $(BUILD)/tests/runner $(EXAMPLES) $(HOSTS) $(BUILD)/describe

test:
	@tools/set-up build server test
	+@$(SUBMAKE) test-programs
	@BUILD=$(BUILD) tests/run $(BUILD)/tests/runner $(or $(ONLY),$(if $(SUITE),,unit/ scripts/))

test-changes:
	+@$(SUBMAKE) test ONLY=changes/

test-online:
	+@SUITE=online $(SUBMAKE) test

test-drift:
	+@SUITE=drift $(SUBMAKE) test

test-pairs:
	@tools/set-up build server
	+@$(SUBMAKE) all
	@BUILD=$(BUILD) tests/run python3 -B tests/harness/pairs.py $(ONLY)

test-sanitize:
	+@$(SUBMAKE) test BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' ONLY='$(or $(ONLY),unit/ scripts/ tests/online/ changes/)'
	+@$(if $(ONLY),,$(SUBMAKE) test-pairs BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)')

test-versions:
	+@set -e; for version in $(VERSIONS); do \
		tools/with-postgres $$version $(SUBMAKE) test ONLY='$(or $(ONLY),scripts/ tests/online/ changes/)'; \
		$(if $(ONLY),,tools/with-postgres $$version $(SUBMAKE) test-pairs;) \
		$(if $(ONLY),,tools/with-postgres $$version $(SUBMAKE) test-drift;) \
	done

consumers:
	@tools/set-up consumers
	@tools/npm-install $(BUILD)/npm/openapi @seriousme/openapi-schema-validator@2

test-consumers: consumers
	+@SUITE=consumers $(SUBMAKE) test

test-corpus: consumers
	+@SUITE=corpus TEST_CORPUS=$(abspath $(or $(CORPUS),$(error Set CORPUS to the blog example's folder))) $(SUBMAKE) test
