# `make lint`. FILES limits the checks of C to some files or folders.
FILES := $(LIBRARY_FOLDERS) cli tests tools examples
LINT_SOURCES = $(call sources,$(FILES),*.c)
LINT_HEADERS = $(call sources,$(FILES),*.h)
SHELL_SCRIPTS = $(call sources,tests tools examples,*.sh) \
	$(shell grep -rlsI --exclude='*.*' '^\#!.*bash' tests tools .ci)
LINT_CHECKS := lint-format lint-layers lint-python lint-shell lint-warnings lint-tidy

.PHONY: lint $(LINT_CHECKS)

lint:
	@tools/set-up build test lint
	@$(MAKE) --no-print-directory --keep-going $(PARALLEL) $(LINT_CHECKS)

lint-format:
	@clang-format --dry-run --Werror $(LINT_SOURCES) $(LINT_HEADERS)

lint-layers:
	@tools/check-layers

lint-python:
	@pyflakes3 $(call sources,tests tools,*.py)

lint-shell:
	@printf '%s\n' $(SHELL_SCRIPTS) | xargs -n 20 -P $(CORES) shellcheck

# A build that has -Werror already needs no second one.
lint-warnings:
	@$(MAKE) -s $(if $(filter -Werror,$(CFLAGS)),,BUILD=$(BUILD)/lint CFLAGS='-O2 -Werror') test-programs

lint-tidy: $(GENERATED_HEADERS) $(BUILD)/sources/commands.def $(BUILD)/include/framework.h
	@printf '%s\n' $(LINT_SOURCES) | xargs -P $(CORES) -I{} \
		clang-tidy --quiet {} -- $(COMPILE_FLAGS) -I$(BUILD)/include -fno-caret-diagnostics
