"""A stock's biology and assessed history, and the stocks that ship with the product."""
