"""SudokuPad's links, which Sudocle shares."""
