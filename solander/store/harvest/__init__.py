"""What harvesters have been offered. It is written with each save, and outlives the item's row."""
