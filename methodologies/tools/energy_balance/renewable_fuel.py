"""The energy balance under a text that monitors no renewable fuel: a plant that burns one may record it."""

from collections.abc import Sequence
from decimal import Decimal

from methodologies.authoring import Component, Fix, Log, Message, Number, Scope, _, log
from methodologies.engine.citations import RULINGS
from methodologies.engine.errors import Problem
from methodologies.engine.numbers import rounded
from methodologies.engine.tables import Row
from methodologies.tools.capacity import CAPACITY, INSTALLED
from methodologies.tools.energy_balance import RICHEST_SOLID, Fuel, balanced
from methodologies.tools.technology import STATED, TECHNOLOGY

# A plant of several kinds may have sun or water behind the same meter, which no fuel accounts for.
_BURNING = ("biomass", "biogas", "waste")
# In GJ per Nm3. No biogas holds more.
_PURE_METHANE = Decimal("0.036")
# As a percentage of the output at full capacity. The sun is down for half of the time, and low for much of the rest.
_MOST_FROM_SUNLIGHT = 35


def _gives_an_amount(row: Row) -> Problem | None:
    if "mass" not in row.values and "volume" not in row.values:
        return Problem(Message("Give the mass of solid fuel, or the volume of biogas."), column="mass")
    if "ncv" in row.values and "mass" not in row.values:
        return Problem(Message("This is for solid fuel only. Give its mass too, or leave this empty."), column="ncv")
    return None


_BURNT = log(
    "renewable_fuel",
    _("Renewable fuel burnt"),
    [
        Number(
            "mass",
            _("Biomass or waste burnt"),
            "t",
            symbol="M",
            required=False,
            amount=True,
            help=_("The wet mass, as weighed."),
        ),
        Number(
            "ncv",
            _("Net calorific value, as burnt"),
            "GJ/t",
            symbol="NCV",
            senses=("net", "wet"),
            required=False,
            positive=True,
            maximum=60,
            usual=(4, 25),
            weight="mass",
            help=_("Of the wet fuel. Leave it empty if it was not tested."),
        ),
        Number(
            "volume",
            _("Biogas burnt"),
            "Nm3",
            symbol="V",
            required=False,
            amount=True,
            help=_("What passed in the interval, dry, at 0 °C and 101,325 Pa."),
        ),
    ],
    rules=(_gives_an_amount,),
    options={TECHNOLOGY.name: _BURNING},
    help=_(
        "Optional, and it moves no figure. Give all of a period's fuel, and the report shows that it could make the "
        "electricity claimed."
    ),
)


def _fuels(scope: Scope) -> list[Fuel] | None:
    if scope.option(TECHNOLOGY.name) not in _BURNING:
        return None
    records = scope.log(_BURNT.name)
    return [fuel(records) for column, fuel in (("mass", _solid), ("volume", _biogas)) if records.filled(column)]


def _solid(records: Log) -> Fuel:
    mass, ncv = records.sum("mass", skip_blanks=True).value, records.weighted_mean("ncv").number
    if ncv is None:
        basis = Message(
            "{mass} t, calorific value untested, so taken as {ncv} GJ/t", mass=rounded(mass, 1), ncv=RICHEST_SOLID
        )
    else:
        basis = Message("{mass} t at a tested mean of {ncv} GJ/t", mass=rounded(mass, 1), ncv=rounded(ncv, 2))
    return Fuel(Message(_BURNT.by_name["mass"].label), mass * (ncv or RICHEST_SOLID), basis)


def _biogas(records: Log) -> Fuel:
    volume = records.sum("volume", skip_blanks=True).value
    basis = Message("{volume} Nm³, taken as pure methane at {ncv} GJ/Nm³", volume=rounded(volume, 0), ncv=_PURE_METHANE)
    return Fuel(Message(_BURNT.by_name["volume"].label), volume * _PURE_METHANE, basis)


def _fuel_fits_the_technology(scope: Scope) -> None:
    if scope.log(_BURNT.name) and scope.option(TECHNOLOGY.name) not in _BURNING:
        cause = Message(
            "Renewable fuel is recorded, but is compared with the electricity only where all of that is made from "
            "biomass, biogas or waste."
        )
        scope.flag("note", "fuel-not-balanced", cause, Fix(option=TECHNOLOGY.name))


def balanced_by_technology(power_logs: Sequence[str]) -> Component:
    """`power_logs` are the logs whose `energy` is claimed."""

    def sunlight_suffices(scope: Scope) -> None:
        if scope.option(TECHNOLOGY.name) != "solar":
            return
        generated = sum(scope.log(name).sum("energy").to("MWh").value for name in power_logs)
        most = sum(24 * year.span.days * year.factor(CAPACITY.name).value for year in scope.slices)
        # Beyond the whole capacity, the balance raises an error.
        if _MOST_FROM_SUNLIGHT * most < 100 * generated <= 100 * most:
            cause = Message(
                "The panels are said to have made {share}% of what they would at full power day and night. Sunlight "
                "hardly gives more than {most}%. Check the records and the factor capacity.",
                share=rounded(Decimal(100 * generated / most), 1),
                most=_MOST_FROM_SUNLIGHT,
            )
            scope.flag("warning", "output-above-sunlight", cause, Fix("factors", (("factor", CAPACITY.name),)))

    return Component(
        document=RULINGS,
        uses=(STATED, INSTALLED, balanced(_fuels, power_logs=power_logs)),
        tables=(_BURNT,),
        checks=(_fuel_fits_the_technology, sunlight_suffices),
    )
