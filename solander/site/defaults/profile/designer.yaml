label: Designer
functions: [edit-layouts, edit-forms, edit-theme]
