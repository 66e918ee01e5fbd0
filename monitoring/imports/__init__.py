"""From a file to a batch: comparing its rows with those held, previewing and storing them."""
