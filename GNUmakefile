# orthotools. `make help` lists the targets.

VERSION := 0.1.0

# Local settings, such as CC or PREFIX.
-include config.mk

# VARIANT picks the compiler flags and the build folder: plain, sanitize or fuzz.
VARIANT ?= plain
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
ifeq ($(VARIANT),plain)
  BUILD := build
  CFLAGS ?= -O2 -g
else ifeq ($(VARIANT),sanitize)
  BUILD := build/sanitize
  override CFLAGS := -O1 -g $(SANITIZERS)
else ifeq ($(VARIANT),fuzz)
  BUILD := build/fuzz
  override CC := clang
  override CFLAGS := -O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link
else
  $(error VARIANT is plain, sanitize or fuzz)
endif

WERROR ?= -Werror
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wvla -Wundef

# Recipes run pkg-config in their own shell, so that nothing asks it before `setup` has run.
LIBRARIES := libarchive libxml-2.0 nettle zlib liblzma libzstd libedit libmagic
LIBRARY_CFLAGS = $$(pkg-config --cflags $(LIBRARIES) | sed 's/-I/-isystem /g')
LIBRARY_LIBS = -Wl,--as-needed $$(pkg-config --libs $(LIBRARIES)) -lbz2 -llept -lm -pthread
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -I. \
	-DORTHOTOOLS_VERSION='"$(VERSION)"' $(LIBRARY_CFLAGS)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(WERROR) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARY_LIBS)

find_files = $(sort $(shell find $1 -type f -name '$2'))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$1)

LIBRARY_SOURCES := $(call find_files,formats emu cmd/common,*.c)
COMMAND_SOURCES := $(wildcard cmd/*.c)
UNIT_SOURCES := $(call find_files,tests/unit,*.c)
TOOL_SOURCES := $(wildcard tests/tools/*.c)
FUZZ_SOURCES := $(wildcard tests/fuzz/*.c)
SOURCES := $(LIBRARY_SOURCES) $(COMMAND_SOURCES) $(UNIT_SOURCES) $(TOOL_SOURCES) $(FUZZ_SOURCES)
HEADERS := $(call find_files,formats emu cmd tests,*.h)
SCRIPTS := $(wildcard .ci/* scripts/*.bash) $(call find_files,scripts tests corpora,*.sh)
EMBEDDED := $(sort $(wildcard schemas/*.xsd) \
	$(shell find emu formats -type f '(' -path '*/assets/*' -o -path '*/library/*' ')'))

LIBRARY := $(BUILD)/liborthotools.a
COMMANDS := $(patsubst cmd/%.c,$(BUILD)/bin/%,$(COMMAND_SOURCES))
TOOLS := $(patsubst tests/tools/%.c,$(BUILD)/tools/%,$(TOOL_SOURCES))
FUZZERS := $(patsubst tests/fuzz/%.c,$(BUILD)/fuzzers/%,$(FUZZ_SOURCES))
UNIT := $(BUILD)/unit-tests
TEST_PATH = PATH="$(abspath $(BUILD)/bin):$(abspath $(BUILD)/tools):$$PATH" VARIANT=$(VARIANT)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all help setup setup-dev demo check check-unit check-cli bench fuzz lint format
.PHONY: install uninstall dist deb clean FORCE

all: $(COMMANDS)

help:
	@echo 'setup       install the Debian packages that building and testing need; with demo, all or'
	@echo '            install, only those for building'
	@echo 'setup-dev   the same, with the linters, the fuzzer, a browser and the peers'
	@echo 'all         build the commands into build/bin'
	@echo 'demo        take a deck through tape into the H-400'
	@echo 'check       run the tests (ONLY=WORD picks some; VARIANT=sanitize adds ASan and UBSan)'
	@echo 'lint        clang-format, clang-tidy and shellcheck; format rewrites the layout'
	@echo 'bench       measure speed and memory (ONLY=WORD picks some)'
	@echo 'fuzz        run each fuzzer for FUZZ_SECONDS (ONLY=WORD picks some)'
	@echo 'install     into PREFIX (default /usr/local), under DESTDIR; uninstall undoes it'
	@echo 'dist, deb   a source archive, or a Debian package, in build'

# Set-up. When it is a goal everything else waits for it, under -j too.

SETUP := $(filter setup setup-dev,$(MAKECMDGOALS))

# Beside goals that run no test, it leaves the tests' peers out.
OTHER_GOALS := $(filter-out setup,$(MAKECMDGOALS))
NEEDS_PEERS := $(if $(OTHER_GOALS),$(filter-out all demo install dist deb,$(OTHER_GOALS)),yes)

setup:
	scripts/setup.sh $(if $(NEEDS_PEERS),--check,--build)

setup-dev: | $(filter setup,$(SETUP))
	scripts/setup.sh --dev

# Building.

$(BUILD)/obj/%.o: %.c GNUmakefile | $(SETUP)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE)

# Rewrites $@ only when its text changes, so that adding or removing a file rebuilds what lists it.
update_list = mkdir -p $(@D); printf '%s\n' $1 | cmp -s - $@ || printf '%s\n' $1 >$@

$(BUILD)/gen/members: FORCE
	@$(call update_list,$(LIBRARY_SOURCES) $(UNIT_SOURCES) $(EMBEDDED))

$(BUILD)/gen/embedded.c: scripts/embed.sh $(EMBEDDED) $(BUILD)/gen/members
	@scripts/embed.sh $(EMBEDDED) >$@

$(BUILD)/gen/embedded.o: $(BUILD)/gen/embedded.c | $(SETUP)
	@$(COMPILE)

$(LIBRARY): $(call objects_of,$(LIBRARY_SOURCES)) $(BUILD)/gen/embedded.o $(BUILD)/gen/members
	@rm -f $@
	@$(AR) qcs $@ $(filter %.o,$^)

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/tools/%: $(BUILD)/obj/tests/tools/%.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer

$(UNIT): $(call objects_of,$(UNIT_SOURCES)) $(LIBRARY)
	@$(LINK) $$(pkg-config --libs cunit)

-include $(patsubst %.c,$(BUILD)/obj/%.d,$(SOURCES))

# Running.

demo: all $(TOOLS)
	@$(TEST_PATH) scripts/demo.sh

check: check-unit check-cli

check-unit: $(UNIT)
	@$(UNIT) $(ONLY)

check-cli: all $(TOOLS)
	@$(TEST_PATH) tests/cli/run.sh $(ONLY)

bench: all $(TOOLS)
	@$(TEST_PATH) tests/bench/run.sh $(ONLY)

FUZZ_SECONDS ?= 300
ifeq ($(VARIANT),fuzz)
fuzz: $(FUZZERS)
	@tests/fuzz/run.sh $(BUILD) $(FUZZ_SECONDS) $(ONLY)
else
fuzz: all | $(SETUP)
	@$(TEST_PATH) $(MAKE) --no-print-directory VARIANT=fuzz fuzz
endif

# Lint. A file is tidied again when its object is rebuilt, which follows its headers.

lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(SOURCES))
	clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	shellcheck $(SCRIPTS)

$(BUILD)/tidy/%.ok: %.c $(BUILD)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@echo "TIDY $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) 2>$@.log || { cat $@.log >&2; exit 1; }
	@mv $@.log $@

format:
	@clang-format -i $(SOURCES) $(HEADERS)

# Installing and packing. Paths are quoted, since DESTDIR and PREFIX may hold blanks.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
NAMES := $(notdir $(COMMANDS))
MANUALS := $(wildcard docs/man/*.[1-9])
bin_to = $(DESTDIR)$(BINDIR)
data_to = $(DESTDIR)$(DATADIR)
completions_to = $(data_to)/bash-completion/completions
manual_to = "$(data_to)/man/man$(subst .,,$(suffix $1))/$(notdir $1)"

$(BUILD)/gen/completion.bash: scripts/completion.bash $(COMMAND_SOURCES)
	@mkdir -p $(@D)
	@sed 's/@COMMANDS@/$(NAMES)/' $< >$@

install: all $(BUILD)/gen/completion.bash
	install -D -t "$(bin_to)" $(COMMANDS)
	install -D -m 644 -t "$(data_to)/man/man1" $(filter %.1,$(MANUALS))
	install -D -m 644 -t "$(data_to)/man/man5" $(filter %.5,$(MANUALS))
	install -D -m 644 -t "$(data_to)/man/man7" $(filter %.7,$(MANUALS))
	install -D -m 644 -t "$(data_to)/orthotools/schemas" schemas/*.xsd
	install -D -m 644 -t "$(data_to)/orthotools/library" emu/h400/library/*.ezy
	install -D -m 644 -t "$(data_to)/doc/orthotools" README.md LICENSE
	find docs -type f ! -path 'docs/man/*' \
		-exec install -D -m 644 {} "$(data_to)/doc/orthotools/{}" ';'
	find corpora -type f -exec install -D -m 644 {} "$(data_to)/orthotools/{}" ';'
	for name in $(NAMES); do \
		install -D -m 644 $(BUILD)/gen/completion.bash "$(completions_to)/$$name" || exit; \
	done

uninstall:
	for name in $(NAMES); do rm -f "$(bin_to)/$$name" "$(completions_to)/$$name"; done
	rm -f $(foreach page,$(MANUALS),$(call manual_to,$(page)))
	rm -rf "$(data_to)/orthotools" "$(data_to)/doc/orthotools"

DISTRIBUTED := .ci .clang-format .clang-tidy .gitignore .shellcheckrc GNUmakefile LICENSE README.md \
	cmd corpora docs emu formats schemas scripts tests

dist:
	@mkdir -p build
	tar --sort=name --owner=0 --group=0 --numeric-owner --transform='s|^|orthotools-$(VERSION)/|S' \
		-czf build/orthotools-$(VERSION).tar.gz $(DISTRIBUTED)

deb: all
	rm -rf $(BUILD)/stage
	$(MAKE) --no-print-directory install DESTDIR=$(BUILD)/stage PREFIX=/usr
	scripts/make-deb.sh $(BUILD)/stage $(VERSION) $(BUILD)

clean:
	rm -rf build
