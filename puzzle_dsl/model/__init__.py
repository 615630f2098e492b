"""Variables, constraints, clues and results, and what each constraint means."""
