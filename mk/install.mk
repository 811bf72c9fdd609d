# Installing and packaging. Only the launcher goes on the PATH: Debian has other programs called
# epm and step. It finds the rest from where it lies, so an installed tree can be moved.
PREFIX ?= /usr/local

.PHONY: install uninstall dist deb
install: all | needs-run ## install under PREFIX (/usr/local), inside DESTDIR if given
	@mk/scripts/install $(call quote,$(BUILD)) $(call quote,$(DESTDIR)$(PREFIX))
uninstall: ## remove what install put there
	@mk/scripts/uninstall $(call quote,$(DESTDIR)$(PREFIX))
dist: ## pack the sources as build/hotband-VERSION.tar.gz
	@mk/scripts/dist hotband-$(VERSION) $(call quote,$(BUILD))
deb: all | needs-deb ## build a Debian package in build/
	@mk/scripts/deb $(VERSION) $(call quote,$(BUILD))

# An MPI build that is there is installed too, so it has to be up to date.
install: $(wildcard $(BUILD)/mpi/bin/step)
