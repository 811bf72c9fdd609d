# The comparisons on full meshes, which are too slow for `make test`.
.PHONY: validate
validate: all | needs-run ## compare with references and measurements, into OUT (docs/validation.md)
	@HOTBAND_BIN=$(call quote,$(BUILD)/bin) tests/validate/validate \
	    $(call quote,$(or $(OUT),out/validate)) $(ONLY)
