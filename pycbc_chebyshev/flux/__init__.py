"""Energy fluxes of circular orbits, divided by the Newtonian flux 32/5 η² v¹⁰."""
