BUILD ?= build
CFLAGS ?= -O3 -g
WARNINGS ?= -Wall -Wextra -Wconversion
ALL_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=fast -fno-math-errno -fopenmp -Ilib -isystem /usr/include/suitesparse $(WARNINGS) $(CFLAGS)
LIBS = -lklu -lgsl -llapacke -lopenblas -lcsv -linih -lz -lm
OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard lib/*/*.c))
TOOLS := $(notdir $(wildcard tools/*))
all: $(BUILD)/libhotband.a $(TOOLS:%=$(BUILD)/bin/%)
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@
$(BUILD)/libhotband.a: $(OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^
$(BUILD)/bin/%: $(BUILD)/obj/tools/%/main.o $(BUILD)/libhotband.a
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $^ $(LIBS) -o $@
$(BUILD)/tests/%: tests/unit/%.c $(BUILD)/libhotband.a
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $^ -lcmocka $(LIBS) -o $@
.SECONDARY:
-include $(wildcard $(BUILD)/obj/*/*/*.d $(BUILD)/obj/tools/*/*.d)
