"""Item page layouts: their shape, and the rules of visibility that follow from it."""
