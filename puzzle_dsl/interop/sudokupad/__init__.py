"""SudokuPad's URLs, which Sudocle shares."""
