"""One reader or writer for each file format, over the plain values in `records`."""
