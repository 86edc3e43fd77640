label: Reviewer
functions: [review, read-closed, edit-metadata, manage-files]
