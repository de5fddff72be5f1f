"""Which kind of rule is robust, whatever the fish (Wiedenmann and others 2017)."""
