label: Editor
functions: [edit-metadata, manage-files]
