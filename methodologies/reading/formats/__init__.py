"""One module for each kind of file. Each gives rows of text, so that the rest of the reader knows no format."""
