# The library, `make install` and `make deb`.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
SONAME := libframework.so.0
DESCRIPTIONS := $(addprefix $(BUILD)/share/,man bash zsh fish)

.PHONY: library install deb demo

library: $(BUILD)/libframework.a $(BUILD)/$(SONAME) $(BUILD)/include/framework.h

# One object, so that names other than framework_* cannot clash with an application's.
$(BUILD)/libframework.a: $(LIBRARY_OBJECTS)
	$(LD) -r -o $(BUILD)/objects/libframework.o $^
	objcopy --localize-hidden $(BUILD)/objects/libframework.o
	$(AR) rcs $@ $(BUILD)/objects/libframework.o

$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) -o $@ $^ $(LIBRARIES)

$(BUILD)/include/framework.h: runtime/framework.h
	install -D -m 644 $< $@

$(BUILD)/describe: $(call objects,$(call sources,tools/describe,*.c)) \
		$(filter-out %/cli/main.o,$(CLI_OBJECTS)) $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(DESCRIPTIONS): $(BUILD)/describe
	@mkdir -p $(@D)
	$< $(@F) > $@

install: all library $(DESCRIPTIONS)
	install -D $(BUILD)/framework "$(DESTDIR)$(PREFIX)/bin/framework"
	install -D -m 644 runtime/framework.h "$(DESTDIR)$(PREFIX)/include/framework.h"
	install -D -m 644 $(BUILD)/libframework.a "$(DESTDIR)$(LIBDIR)/libframework.a"
	install -m 644 $(BUILD)/$(SONAME) "$(DESTDIR)$(LIBDIR)/libframework.so.$(VERSION)"
	ln -sf libframework.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libframework.so"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig"
	printf '%s\n' 'includedir=$(PREFIX)/include' 'libdir=$(LIBDIR)' '' 'Name: framework' \
		'Description: Migrates a database when an application starts' 'Version: $(VERSION)' \
		'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -lframework' 'Libs.private: $(LIBRARIES)' \
		> "$(DESTDIR)$(LIBDIR)/pkgconfig/framework.pc"
	install -D -m 644 $(BUILD)/share/man "$(DESTDIR)$(PREFIX)/share/man/man1/framework.1"
	install -D -m 644 $(BUILD)/share/bash "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/framework"
	install -D -m 644 $(BUILD)/share/zsh \
		"$(DESTDIR)$(PREFIX)/share/zsh/$(if $(filter /usr,$(PREFIX)),vendor-completions,site-functions)/_framework"
	install -D -m 644 $(BUILD)/share/fish "$(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d/framework.fish"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/doc/framework" README.md LICENSE
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/doc/framework/docs" docs/*
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/doc/framework/spec" spec/*

deb:
	rm -rf $(BUILD)/deb
	+@$(SUBMAKE) install PREFIX=/usr LIBDIR=/usr/lib DESTDIR=$(abspath $(BUILD))/deb/root
	tools/build-deb $(BUILD)/deb $(VERSION)

demo:
	@tools/set-up build server
	+@$(SUBMAKE) all
	@tools/demo $(BUILD)/framework
