"""From a file to a batch: opening it, comparing its rows with those held, and previewing. The services store it."""
