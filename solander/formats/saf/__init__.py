"""The Simple Archive Format of DSpace: a folder for each item, with its metadata and files."""
