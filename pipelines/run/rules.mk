# epm -> bandavg -> precompute -> step -> moments -> report, inside a result folder. `sweep` has
# written .plan.mk and the stamps there; it passes PRODUCTS, and the paths in the environment.
.DELETE_ON_ERROR:
.SUFFIXES:
include .plan.mk

# Make's own messages go to a log; descriptor 8 leads to the user.
stage = @exec 2>&8 "$$PIPELINES/run/$1"
moments = @exec 2>&8 "$$HOTBAND_BIN/moments" $< -o $@
STATES := $(POINTS:%=%/state.gz)
RECORDS := $(POINTS:%=%/record.txt)
TABLE := $(if $(filter bulk,$(MODE)),../bulk.csv,iv.csv)

.PHONY: operators points report FORCE
operators: $(MESHES:%=%/operators.gz)
points: $(RECORDS)
report: $(TABLE) .section.html

# These take milliseconds. They are worked out once in every run, and rewritten only if they come
# out differently, so a change in the case reaches only what it really bears on.
AFRESH := $(if $(filter operators,$(MAKECMDGOALS)),FORCE)
$(dir $(SPHERES)).crystal: $(AFRESH)
	$(call stage,prepare) crystal $@
$(BANDS:%=%/band.csv): %/band.csv: $(AFRESH)
	$(call stage,prepare) band $*
$(MESHES:%=%/mesh.ini): %/mesh.ini: $(AFRESH)
	$(call stage,prepare) mesh $*
$(MESHES:%=%/.operator-inputs): %/.operator-inputs: $(AFRESH) | %/mesh.ini
	$(call stage,prepare) stamps $*

$(SPHERES): $(dir $(SPHERES)).crystal
	$(call stage,prepare) spheres $@

$(MESHES:%=%/operators.gz): %/operators.gz: %/.operator-inputs .tools/precompute
	$(call stage,prepare) operators $*

# A neighbour's state is an order-only prerequisite: it is a first guess, and no input.
$(STATES): %/state.gz: %/.step-options .tools/step
	$(call stage,solve) $* $(filter %/operators.gz,$^) '$|' $^

%/profile.csv: %/state.gz .tools/moments
	$(moments)
%/profile.vtr: %/state.gz .tools/moments
	$(moments) --vtk
$(foreach table,summary history snapshots admittance,$(eval \
    %/$(table).csv: %/state.gz .tools/moments ; $$(moments) --$(table)))

$(RECORDS): %/record.txt: $(addprefix %/,$(PRODUCTS))
	$(call stage,record) $* $(PRODUCTS)

$(TABLE): .points.csv .settings .tools/report $(RECORDS)
	$(call stage,collect) $@

.section.html: $(TABLE) inputs/case.ini record.txt $(BANDS:%=%/mesh.ini) $(BANDS:%=%/.warnings)
	@exec 2>&8 "$$PIPELINES/report/$(MODE)" $@
