"""Where bytes come from: paths, data sets, downloads, archives and encodings."""
