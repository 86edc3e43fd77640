choices:
  - {value: Journal article, label: Journal article}
  - {value: Thesis, label: Thesis}
  - {value: Dataset, label: Dataset}
  - {value: Book, label: Book}
  - {value: Book chapter, label: Book chapter}
  - {value: Conference paper, label: Conference paper}
  - {value: Preprint, label: Preprint}
  - {value: Report, label: Report}
  - {value: Other, label: Other}
