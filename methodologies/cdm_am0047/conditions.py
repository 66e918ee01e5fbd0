"""Applicability, baseline scenario and additionality. All must be shown again when crediting is renewed."""

from functools import partial

from methodologies.cdm_am0047.document import (
    ADDITIONALITY,
    AM0047,
    APPLICABILITY,
    BOUNDARY,
    MONITORING,
    RENEWAL,
    SCENARIO,
)
from methodologies.cdm_am0047.options import EXISTING_USES
from methodologies.engine.declarations import Condition, Test
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.scope import Scope
from methodologies.engine.text import _

_ask = partial(Condition, renewed=True)
_ask_waste_oil = partial(_ask, sources=("waste_oil",))
_ask_plantation = partial(_ask, sources=("plantation",))


def _chosen(option: str, *values: str | bool) -> Test:
    return lambda scope: scope.option(option) in values


def _claims_no_substitute(scope: Scope) -> bool:
    return scope.option("material_scenario") == "M2" and not scope.option("fossil_substitute")


def _is_renewed(scope: Scope) -> bool:
    ends = [period.end for period in scope.setup.periods] if scope.span == ALL_TIME else [scope.span.end]
    return any(end > scope.setup.crediting_period().end for end in ends)


_PLANT = (
    _ask(
        "new_plant",
        _("Did the project build, and does it run, a plant that makes biodiesel from oils or fats?"),
        APPLICABILITY,
        help=_("Attach the factory licence or the commissioning record."),
    ),
    _ask(
        "fossil_methanol",
        _("Is all the claimed biodiesel made with methanol of fossil origin?"),
        APPLICABILITY,
        help=_("Attach the supplier's specification. Record biodiesel made with any other alcohol separately."),
    ),
    _ask(
        "fuel_standards",
        _("Do the diesel, the biodiesel and their blends meet national or international standards?"),
        APPLICABILITY,
        help=_("Attach the certificates of analysis and the plant's quality manual."),
    ),
    _ask(
        "no_methane",
        _("Are feedstock, products and seed cake stored and treated so that no methane escapes?"),
        APPLICABILITY,
        help=_("Seed cake must be treated in air, or all its methane must be captured and burnt."),
    ),
    _ask(
        "glycerol_used",
        _("Is all the glycerol incinerated or used as an industrial raw material?"),
        APPLICABILITY,
        help=_("Attach sales contracts or the incinerator's records."),
    ),
)

_CONSUMERS = (
    _ask(
        "consumers_in_country",
        _("Is the blend burnt in the host country, in existing fixed plant or in captive fleets?"),
        APPLICABILITY,
        help=_("A captive fleet belongs to one known operator. Sales at public pumps do not count."),
    ),
    _ask(
        "consumer_contracts",
        _("Has each consumer agreed by contract to be monitored and to claim no credits?"),
        APPLICABILITY,
        help=_("Attach the contracts."),
    ),
    _ask(
        "no_modifications",
        _("Do the consumers burn the blend with no major change to their engines or plant?"),
        APPLICABILITY,
        help=_("Attach the consumers' or the makers' statements."),
    ),
    _ask(
        "blending_monitored",
        _("Is blending done by the producer, the consumer, or a firm bound by contract to monitor it?"),
        APPLICABILITY,
        help=_("Attach the contract and a sample of the blending records."),
    ),
    _ask(
        "pure_petrodiesel",
        _("Is every blend made with pure diesel, unless its record is marked as pre-blended?"),
        AM0047.equation(40),
        help=_("Attach the diesel supplier's certificate showing that it holds no biodiesel."),
    ),
    _ask(
        "only_diesel_claimed",
        _("Are credits claimed only for the CO2 of the diesel displaced?"),
        APPLICABILITY,
        help=_("None may be claimed for carbon sinks, glycerol, uses other than fuel, or cleaner wastewater."),
    ),
    _ask(
        "high_blends_perform",
        _("Is it shown that the blends above 20% perform in vehicles much as pure diesel does?"),
        APPLICABILITY,
        help=_("Attach the justification from the design document."),
        applies=_chosen("high_blends_justified", True),
    ),
    _ask(
        "similar_distribution",
        _("Is it shown that ordinary diesel makes a similar trip to a blending or distribution site?"),
        BOUNDARY,
        help=_("Attach a description of the diesel's present supply route."),
        applies=_chosen("similar_distribution", True),
    ),
)

_WASTE_OIL = (
    _ask_waste_oil(
        "biogenic_waste",
        _("Is the waste oil or fat a plant or animal residue from restaurants, food makers or slaughterhouses?"),
        APPLICABILITY,
        help=_("Mineral oil does not count. Attach the list of suppliers."),
    ),
    _ask_waste_oil(
        "survey_region",
        _("Do the surveys keep to one region, with a radius of 20 to 200 km around the plant?"),
        AM0047.equation(37),
        help=_("Attach the map from the design document. The region may not change."),
        applies=_chosen("material_scenario", *EXISTING_USES),
    ),
    _ask_waste_oil(
        "survey_sources",
        _("Do supply and demand each rest on at least two sources, at 95% confidence?"),
        MONITORING,
        help=_("Attach the sources: official data, studies, collectors' figures or an independent survey."),
        applies=_chosen("material_scenario", *EXISTING_USES),
    ),
    _ask_waste_oil(
        "no_fossil_substitute",
        _("Is it shown that the waste oil's former users would not turn to fossil raw material?"),
        AM0047.equation("36b"),
        help=_("Attach a study of common practice in the region."),
        applies=_claims_no_substitute,
    ),
)

_PLANTATION = (
    _ask_plantation(
        "eligible_land",
        _("Are the plantations new, and on severely degraded land or under-used farmland?"),
        APPLICABILITY,
        help=_(
            "Degraded land must show lost cover or soil, and have no other use in prospect. Farmland must gain a "
            "second crop in a season that was idle for three years, or be freed by grazing other land more densely."
        ),
    ),
    _ask_plantation(
        "no_lasting_soil_loss",
        _("Does preparing the land cause no lasting loss of soil carbon?"),
        APPLICABILITY,
        help=_("Show that soil, litter and dead wood would fare worse without the project."),
    ),
    _ask_plantation(
        "planted_directly",
        _("Is the land planted or sown directly, and regrown by planting, sowing or sprouting?"),
        APPLICABILITY,
        help=_("Attach the planting plan."),
    ),
    _ask_plantation(
        "no_more_livestock",
        _("Does the project add no livestock, and keep all grazing off severely degraded land?"),
        APPLICABILITY,
        help=_("Attach livestock inventories or inspection reports."),
    ),
    _ask_plantation(
        "feedstock_traced",
        _("Are the plantations mapped by GPS, and is every claimed load traced to one of them?"),
        MONITORING,
        help=_("Attach the map and the list of plots, with their use over the last ten years."),
    ),
    _ask_plantation(
        "feed_replaced",
        _("If a second crop replaced grass for animals, do its residues give at least as much feed?"),
        MONITORING,
        help=_("Compare tonnes of dry matter a year. Answer yes if no such grass was replaced."),
    ),
    _ask_plantation(
        "afforestation_registered",
        _("Is it shown that registered CDM afforestation projects cover all the plantation land?"),
        BOUNDARY,
        help=_("Attach their registration and the contract for the seeds."),
        applies=_chosen("registered_afforestation", True),
    ),
    _ask_plantation(
        "no_leaching",
        _("Is it shown that no water drains through the plantation's soil or runs off it?"),
        AM0047.equation(18),
        help=_("Attach rainfall, evaporation and irrigation data."),
        applies=_chosen("leaching", False),
    ),
    _ask(
        "livestock_kept",
        _("Is the livestock kept inside the project's boundary, and sampled on random parcels of one size?"),
        MONITORING,
        help=_("Attach the sampling plan and the source of the grazing limits."),
        sources=("grazing",),
    ),
)

# The methodology applies only to P1 with C1, and then any M for waste oil or L1 for plantations.
_SCENARIO = (
    _ask(
        "baseline_production",
        _("Without the project, would no one here invest in biodiesel or another alternative fuel (P1)?"),
        SCENARIO,
        help=_("Attach the comparison of alternatives. Under P2 or P3 the methodology does not apply."),
    ),
    _ask(
        "baseline_consumption",
        _("Without the project, would the consumers go on burning ordinary diesel (C1)?"),
        SCENARIO,
        help=_("Attach the comparison of alternatives. Under C2 to C5 the methodology does not apply."),
    ),
    _ask_waste_oil(
        "baseline_material",
        _("Is the waste oil's fate, as chosen in the set-up (M1 to M5), shown to be the most likely one?"),
        SCENARIO,
        help=_("Attach the comparison of alternatives."),
    ),
    _ask_plantation(
        "baseline_land",
        _("Without the project, would the land stay in its present use (L1)?"),
        SCENARIO,
        help=_("Attach the comparison of alternatives. Under L2 or L3 the methodology does not apply."),
    ),
    _ask(
        "additional",
        _("Is the plant shown to be additional by the CDM's additionality tool?"),
        ADDITIONALITY,
        help=_("An investment analysis must test the biodiesel price and the costs of feedstock and fuel."),
    ),
    _ask_plantation(
        "factors_updated",
        _("Are the factors for soil N2O and for field burning updated to the IPCC's latest guidelines?"),
        RENEWAL,
        help=_("Enter any that changed as own factors, from the year of renewal."),
        applies=_is_renewed,
    ),
)

CONDITIONS = (*_PLANT, *_CONSUMERS, *_WASTE_OIL, *_PLANTATION, *_SCENARIO)
