# The library, the tools and the optional MPI build of step.
BUILD ?= build
CFLAGS ?= -O3 -g
WARNINGS ?= -Wall -Wextra -Wconversion
MPICC ?= mpicc
# MPI's wrapper must call our compiler, or it links another OpenMP library than the objects need.
export OMPI_CC = $(CC)
export MPICH_CC = $(CC)
INSTALL_PACKAGES ?= yes
export INSTALL_PACKAGES

VERSION := $(shell sed -n 's/.*HOTBAND_VERSION "\(.*\)"/\1/p' lib/base/version.h)
LANGUAGE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -fopenmp -Ilib -Itests \
    -isystem /usr/include/suitesparse
ALL_CFLAGS = $(LANGUAGE_FLAGS) -ffp-contract=fast -fno-math-errno $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
# A program loads only the libraries that it calls. OpenBLAS comes before libgsl, which brings its
# own slow CBLAS along.
LIBS = -Wl,--as-needed -lamd -lopenblas -lgsl -lcsv -linih -lz -lm

# $(call quote,TEXT): TEXT as one word for the shell.
quote = '$(subst ','\'',$1)'
# $(call objects,SOURCES)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
# $(call record,TEXT): a recipe that rewrites its target only when TEXT has changed.
record = @mkdir -p $(@D); printf '%s\n' $(call quote,$1) | cmp -s - $@ || \
    printf '%s\n' $(call quote,$1) >$@
# $(call announce,VERB): starts a recipe line. V=1 shows the command instead.
announce = $(if $(V),,@printf '%-7s %s\n' '$1' '$@';) mkdir -p $(@D);
# The list of headers names its object through BUILD, so it holds however that is spelt.
compile = -MMD -MP -MT '$$(BUILD)/obj/$*.o' -c $< -o $@
link = $(call announce,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ -o $@

SOURCES := $(filter-out lib/parallel/mpi/%,$(wildcard lib/*/*.c lib/*/*/*.c lib/*/*/*/*.c))
OBJECTS := $(call objects,$(SOURCES))
LIBRARY := $(BUILD)/libhotband.a
TOOLS := $(patsubst tools/%/main.c,%,$(wildcard tools/*/main.c))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)
tool_objects = $(call objects,$(wildcard tools/$1/*.c))

.PHONY: all mpi clean FORCE
all: $(LIBRARY) $(PROGRAMS) ## build the tools in build/bin
mpi: $(BUILD)/mpi/bin/step ## build step for Open MPI in build/mpi/bin
clean: ## remove build/ (results in out/ stay)
	rm -rf $(call quote,$(BUILD))

# needs-GROUP installs, or names, what is missing of a group in mk/scripts/packages.txt.
needs-%: FORCE
	@CC=$(call quote,$(CC)) CPPFLAGS=$(call quote,$(LANGUAGE_FLAGS) $(CPPFLAGS)) \
	    mk/scripts/need-packages $*

$(BUILD)/flags: FORCE | needs-build
	$(call record,$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(LIBS))
$(BUILD)/members: FORCE
	$(call record,$(SOURCES))

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	$(call announce,compile) $(CC) $(ALL_CFLAGS) $(compile)

$(LIBRARY): $(OBJECTS) $(BUILD)/members
	$(call announce,archive) rm -f $@ && $(AR) rcs $@ $(OBJECTS)

$(foreach tool,$(TOOLS),$(eval $(BUILD)/bin/$(tool): $(call tool_objects,$(tool)) $(LIBRARY)))
$(PROGRAMS):
	$(link) $(LIBS)

# The MPI ranks come before the library, so the linker never takes the one-rank version from it.
MPI_OBJECTS := $(call objects,$(wildcard lib/parallel/mpi/*.c))
$(MPI_OBJECTS): $(BUILD)/obj/%.o: %.c $(BUILD)/flags | needs-mpi
	$(call announce,compile) $(MPICC) $(ALL_CFLAGS) $(compile)
$(BUILD)/mpi/bin/step: $(call tool_objects,step) $(MPI_OBJECTS) $(LIBRARY) | needs-mpi
	$(call announce,link) $(MPICC) $(ALL_CFLAGS) $(LDFLAGS) $^ -o $@ $(LIBS)

-include $(wildcard $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d $(BUILD)/obj/*/*/*/*/*.d)
