"""One search on several cores. The other processes are forks, and start only if it proves long."""
