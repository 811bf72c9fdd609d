# The paper's report, inside its result folder, once `reproduce` has done the runs.
.DELETE_ON_ERROR:
.SUFFIXES:

TRANSIENT = diode400/transient/epm/0.5
TABLES = $(foreach diode,diode400 diode50,$(foreach mesh,coarse original refined,$(diode)/$(mesh)/iv.csv))
epm = "$$HOTBAND_BIN/epm" --case "$$HOTBAND_DATA/cases/diode400.ini"

report.html: claims.csv octant.csv distribution-0.3.csv distribution-0.7.csv
	"$$PIPELINES/paper/report" $@

claims.csv: $(TABLES) diode400/transient/iv.csv valley.csv .scripts
	"$$PIPELINES/paper/compare" $@

valley.csv: .crystal
	$(epm) --valley -o $@

octant.csv: .crystal
	$(epm) --octant 41 -o $@

distribution-%.csv: $(TRANSIENT)/state.gz diode400/transient/.tools/moments
	"$$HOTBAND_BIN/moments" $< --distribution $* -o $@
