"""From terms to the model's constraints."""
