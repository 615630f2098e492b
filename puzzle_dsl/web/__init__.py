"""The page that `puzzle-dsl serve` opens."""
