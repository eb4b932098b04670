# The tests. tests/README.md describes them.
TEST_OBJECTS := $(call objects,$(call sources,tests/harness tests/unit,*.c))
TEST_PROGRAMS := $(addprefix $(BUILD)/,$(sort $(basename $(filter-out %.h,$(wildcard tests/programs/*)))))
SANITIZE_FLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test test-programs test-sanitize

$(BUILD)/tests/runner: $(TEST_OBJECTS) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) -lcunit

# A program is tests/programs/NAME.c, or all of tests/programs/NAME/.
define test_program
$(1): $(call objects,$(call sources,$(2) $(2).c,*.c)) $(LIBRARY_OBJECTS)
	@mkdir -p $$(@D)
	$$(CC) $$(CFLAGS) $$(LDFLAGS) -o $$@ $$^ $$(LIBRARIES)
endef
$(foreach program,$(TEST_PROGRAMS),$(eval $(call test_program,$(program),$(program:$(BUILD)/%=%))))

test-programs: all $(BUILD)/tests/runner $(TEST_PROGRAMS)

test: test-programs
	@BUILD=$(BUILD) tests/run $(BUILD)/tests/runner $(ONLY)

test-sanitize:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)'
