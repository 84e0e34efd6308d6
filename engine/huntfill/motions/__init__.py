"""Ground motions: records, their readers, suites, spectra and intensity measures."""
