type: complete
