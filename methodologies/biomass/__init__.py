"""What TGO's biomass tool and the CDM tool behind it have in common. Equations here cite the TGO text."""
