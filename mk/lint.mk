# Formatting, static analysis, and the compiler's type check with warnings as errors.
C_FILES := $(sort $(shell find lib tools tests -name '*.[ch]' -o -name '*.inc' 2>/dev/null))
LINTED := $(patsubst %.c,$(BUILD)/lint/%.o,$(filter %.c,$(C_FILES)))
SHELL_FILES = $(sort $(shell grep -rlIE '^.!.*\b(bash|bats|sh)$$' .ci mk pipelines tests 2>/dev/null) \
    $(shell find tests pipelines -name '*.bash' -o -name '*.bats' 2>/dev/null))
MPI_INCLUDES = $(if $(findstring /mpi/,$<),$(addprefix -isystem ,$(shell $(MPICC) --showme:incdirs)))

.PHONY: lint lint-format lint-shell format
lint: lint-format lint-shell $(LINTED) ## check formatting, types and static analysis
lint-format: | needs-lint
	@clang-format --dry-run --Werror $(C_FILES)
lint-shell: | needs-lint
	@shellcheck --external-sources --source-path=SCRIPTDIR $(SHELL_FILES)
format: | needs-lint ## reformat the C sources
	@clang-format -i $(C_FILES)

$(LINTED): $(BUILD)/lint/%.o: %.c .clang-tidy $(BUILD)/flags | needs-lint needs-test needs-mpi
	$(call announce,lint) clang-tidy --quiet $< -- $(LANGUAGE_FLAGS) $(MPI_INCLUDES) \
	    -fno-caret-diagnostics
	@$(CC) $(ALL_CFLAGS) $(MPI_INCLUDES) -Werror -Wstrict-prototypes -MMD -MP -c $< -o $@

-include $(wildcard $(LINTED:.o=.d))
