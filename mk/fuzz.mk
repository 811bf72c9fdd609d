# libFuzzer on every reader, under ASan and UBSan. `make fuzz-case` runs one target.
FUZZ_SECONDS ?= 20
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_BUILD = $(BUILD)/fuzz
SOUND_FILES = $(FUZZ_BUILD)/sound
FUZZ_CFLAGS = -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
    -Wno-pass-failed
FUZZ_HARNESS := $(call objects,$(filter-out tests/fuzz/fuzz_%,$(wildcard tests/fuzz/*.c)))

.PHONY: fuzz fuzz-programs $(FUZZ_NAMES:%=fuzz-%)
fuzz: $(FUZZ_NAMES:%=fuzz-%) ## fuzz each reader for FUZZ_SECONDS

# clang's OpenMP is in the packages for lint.
fuzz-programs: | needs-fuzz needs-lint
	@$(MAKE) -s BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='$(FUZZ_CFLAGS)' \
	    $(FUZZ_NAMES:%=$(FUZZ_BUILD)/fuzz_%)

$(FUZZ_NAMES:%=$(BUILD)/fuzz_%): $(BUILD)/%: $(BUILD)/obj/tests/fuzz/%.o $(FUZZ_HARNESS) $(LIBRARY)
	$(link) -fsanitize=fuzzer $(LIBS)

# New inputs gather in the build folder, and one that fails is saved there as NAME-crash-*.
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: fuzz-programs
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	@HOTBAND_DATA=data SOUND_FILES=$(SOUND_FILES) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 \
	    $(FUZZ_BUILD)/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -timeout=20 -close_fd_mask=1 \
	    -artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/corpus/$* tests/fuzz/corpus/$* \
	    </dev/null 2>$(FUZZ_BUILD)/$*.log || { tail -n 40 $(FUZZ_BUILD)/$*.log; exit 1; }
	@printf 'fuzz    %s: %s\n' $* "$$(tail -n 1 $(FUZZ_BUILD)/$*.log)"

# The operators and states that fuzz_stored.c edits.
SOUND_RUN = $(BUILD)/bin/step $(word 1,$^) $(word 2,$^) --until 0.002 --method rk2 -o $@
fuzz-stored: $(addprefix $(SOUND_FILES)/,line.gz plane.gz bulk.gz format-3)
$(SOUND_FILES)/format-3:
	$(call announce,link) ln -sfnr tests/fixtures/format-3 $@
$(SOUND_FILES)/%.gz: export HOTBAND_DATA = data
$(SOUND_FILES)/line-operators.gz $(SOUND_FILES)/plane-operators.gz: \
    $(SOUND_FILES)/%-operators.gz: tests/fuzz/stored/%.ini $(PROGRAMS)
	$(call announce,make) $(BUILD)/bin/bandavg --model kane --case $< | \
	    $(BUILD)/bin/precompute $< - -o $@
$(SOUND_FILES)/line.gz $(SOUND_FILES)/plane.gz: \
    $(SOUND_FILES)/%.gz: tests/fuzz/stored/%.ini $(SOUND_FILES)/%-operators.gz
	$(call announce,make) $(SOUND_RUN) --bias 0.01 --snapshots 0.001
$(SOUND_FILES)/bulk.gz: tests/fuzz/stored/line.ini $(SOUND_FILES)/line-operators.gz
	$(call announce,make) $(SOUND_RUN) --field 1
