label: Owner
functions: [edit-metadata, manage-files, answer-requests]
