# libFuzzer on every reader, under ASan and UBSan. `make fuzz-case` runs one target.
FUZZ_SECONDS ?= 20
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_BUILD = $(BUILD)/fuzz
FUZZ_CFLAGS = -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_HARNESS := $(call objects,$(filter-out tests/fuzz/fuzz_%,$(wildcard tests/fuzz/*.c)))

.PHONY: fuzz fuzz-programs $(FUZZ_NAMES:%=fuzz-%)
fuzz: $(FUZZ_NAMES:%=fuzz-%) ## fuzz each reader for FUZZ_SECONDS

# clang's OpenMP is in the packages for lint.
fuzz-programs: | needs-fuzz needs-lint
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='$(FUZZ_CFLAGS)' \
	    $(FUZZ_NAMES:%=$(FUZZ_BUILD)/fuzz_%)

$(FUZZ_NAMES:%=$(BUILD)/fuzz_%): $(BUILD)/%: $(BUILD)/obj/tests/fuzz/%.o $(FUZZ_HARNESS) $(LIBRARY)
	$(link) -fsanitize=fuzzer $(LIBS)

# New inputs gather in the build folder, and one that fails is saved there as NAME-crash-*.
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: fuzz-programs
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	@HOTBAND_DATA=data FUZZ_BUILD=$(FUZZ_BUILD) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 \
	    $(FUZZ_BUILD)/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -timeout=20 -close_fd_mask=1 \
	    -artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/corpus/$* tests/fuzz/corpus/$* \
	    </dev/null 2>$(FUZZ_BUILD)/$*.log || { tail -n 40 $(FUZZ_BUILD)/$*.log; exit 1; }
	@printf 'fuzz    %s: %s\n' $* "$$(tail -n 1 $(FUZZ_BUILD)/$*.log)"
