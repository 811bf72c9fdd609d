# make run, make bulk and make paper, with this checkout's tools.
CASE ?= data/cases/diode400.ini
HOTBAND := pipelines/hotband
include pipelines/hotband.mk

run bulk paper: export HOTBAND_BIN = $(BUILD)/bin
run bulk paper: all | needs-run
run: $(if $(RANKS),mpi)
