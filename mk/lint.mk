# Static checks. A stamp file for each source makes a second `make lint` check only what changed.

CODE_FOLDERS := include base hashes structs peers harness runs report demos experiments cli \
	packaging tests docs/examples
FORMATTED := $(filter-out tests/data/release-%,$(call find,$(CODE_FOLDERS),*.[ch])) \
	$(call find,peers experiments,*.[ch]pp)
LINTED := $(filter-out tests/data/%,$(filter %.c %.cpp,$(FORMATTED)))
SHELL_SCRIPTS := .ci/run packaging/completion.bash $(call find,mk scripts demos experiments packaging tests,*.sh)

.PHONY: lint format

lint: $(LINTED:%=$(BUILD)/lint/%.ok) $(BUILD)/libhashlab.a ## gcc and clang with -Werror, clang-tidy, clang-format, shellcheck
	@clang-format --dry-run -Werror $(FORMATTED)
	shellcheck $(SHELL_SCRIPTS)
	mk/check-layout.sh '$(BUILD)'
	mk/check-library.sh $(BUILD)/libhashlab.a

lint_flags = $(strip $(if $(filter $<,$(PEER_SOURCES)),$(call peer_flags,$(basename $(<F))),\
	$(if $(filter %.cpp,$<),$(ALL_CXXFLAGS),$(ALL_CFLAGS))))

# Some of gcc's warnings need the optimiser. For these sources they come from the ordinary build, in
# which .ci/run makes them errors.
BUILT_SOURCES := $(LIBRARY_SOURCES) $(HARNESS_SOURCES) $(CLI_SOURCES) $(PEER_SOURCES)
gcc_stages = $(if $(filter $<,$(BUILT_SOURCES)),-fsyntax-only,-g0 -c -o /dev/null)

$(BUILD)/lint/%.ok: % .clang-tidy $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  LINT $<"
	@gcc $(lint_flags) $(gcc_stages) -Werror -MMD -MP -MT $@ -MF $@.d $<
	@clang $(lint_flags) $(CLANG_WARNINGS) -Werror -fsyntax-only $<
	@clang-tidy --quiet $< -- $(lint_flags) $(CLANG_WARNINGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format: ## lay out the C code as lint wants it
	@clang-format -i $(FORMATTED)

-include $(shell find $(BUILD)/lint -name '*.d' 2>/dev/null)
