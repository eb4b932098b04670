# The runs that take long. tests/README.md describes them.
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
FUZZ_TARGETS ?= ddl rules sql stored settings
FUZZ_SECONDS ?= 600
PEERS := drizzle-kit@0.31 drizzle-orm@0.44 dbmate@2.36

.PHONY: torture property test-awkward fuzz bench

torture:
	+@KILLS=$(or $(KILLS),110) TIME_LIMIT=3600 VERBOSE=1 $(SUBMAKE) test ONLY=torture/
	+@KILLS=$(or $(KILLS),200) TIME_LIMIT=3600 VERBOSE=1 $(SUBMAKE) test-online ONLY=online/kills

property:
	+@SERIES=$(or $(SERIES),5000) TIME_LIMIT=86400 VERBOSE=1 $(SUBMAKE) test ONLY="property/ online/property_"

test-awkward:
	@tools/set-up build server
	+@$(SUBMAKE) all
	@BUILD=$(BUILD) tests/run bash tests/property/awkward.sh

$(BUILD)/fuzzer: $(call objects,tests/fuzz/fuzzer.c) $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

fuzz:
	@tools/set-up build fuzz
	+@$(SUBMAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' $(BUILD)/fuzz/fuzzer
	@tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)

bench:
	@tools/set-up build server bench
	@$(if $(filter generate apply,$(or $(ONLY),generate)),tools/npm-install $(BUILD)/npm/peers $(PEERS))
	+@$(SUBMAKE) all
	@BUILD=$(BUILD) tests/run python3 -B tests/bench/bench.py $(ONLY)
