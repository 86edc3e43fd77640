label: Repository manager
functions: [edit-metadata, manage-files, deposit, review, read-closed, answer-requests, move, withdraw, delete, bulk-edit, manage-access, manage-tree, edit-layouts, edit-forms, edit-theme, manage-people, view-audit]
