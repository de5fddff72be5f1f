"""Finding an option: search on one set of futures, then score the winners on another."""
