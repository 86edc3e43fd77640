"""The documents that shape a deposit: fields, forms, steps, processes and their mappings."""
