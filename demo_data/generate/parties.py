"""The company's customers, vendors and staff. The names are invented, and none is a person's."""

from itertools import product
from random import Random

NAME_SEED = 7
# fmt: off
BEGINNINGS = (
    "Alv", "Brem", "Cald", "Dorv", "Elm", "Fenn", "Grav", "Holv", "Isk", "Jorv", "Kelm", "Lunn",
    "Morv", "Nerr", "Osk", "Pelv", "Quell", "Rhov", "Selv", "Torr", "Ulv", "Vesk", "Wend", "Zell",
)
ENDINGS = (
    "abrook", "acrest", "adale", "afield", "aforge", "agate", "ahaven", "amere",
    "amoor", "aport", "aridge", "astead", "athorn", "avale", "aweir", "awick",
)
# fmt: on
CUSTOMER_TRADES = ("Engineering", "Builders", "Retail", "Farms", "Marine", "Installations")
GOODS_TRADES = ("Wholesale", "Tools", "Electrical", "Components")
MATERIAL_TRADES = ("Metals", "Plastics", "Castings")
SERVICE_TRADES = {
    "V-301": "Parcels",
    "V-302": "Haulage",
    "V-303": "Packaging",
    "V-304": "Stationery",
    "V-305": "Building Services",
    "V-306": "Machine Service",
    "V-307": "Tooling",
    "V-308": "Media",
    "V-309": "Fuels",
    "V-310": "Legal",
    "V-311": "Consulting",
    "V-312": "IT Services",
    "V-313": "Training",
    "V-320": "Estates",
    "V-321": "Energy",
    "V-322": "Telecom",
    "V-323": "Insurance",
    "V-324": "Software",
    "V-330": "Pallets",
    "V-331": "Airways",
    "V-332": "Cleaning",
    "V-333": "Locksmiths",
    "V-340": "Computers",
    "V-341": "Machine Tools",
    "V-342": "Vans",
    "V-343": "Plant Hire",
    "V-344": "Exhibitions",
    "V-345": "Recruitment",
    "V-346": "Recycling",
}
STAFF = (
    "Sales representative, north",
    "Sales representative, south",
    "Export sales manager",
    "Service engineer 1",
    "Service engineer 2",
    "Buyer",
    "Production manager",
    "Warehouse manager",
)
CUSTOMER_CODES = tuple(f"C-{number}" for number in range(1001, 1241))
GOODS_VENDORS = tuple(f"V-{number}" for number in range(101, 141))
MATERIAL_VENDORS = tuple(f"V-{number}" for number in range(201, 219))


def _company_names() -> dict[str, str]:
    random = Random(NAME_SEED)
    trades = dict(SERVICE_TRADES)
    groups = (
        (CUSTOMER_CODES, CUSTOMER_TRADES),
        (GOODS_VENDORS, GOODS_TRADES),
        (MATERIAL_VENDORS, MATERIAL_TRADES),
    )
    for codes, choices in groups:
        trades |= {code: random.choice(choices) for code in codes}
    words = [beginning + ending for beginning, ending in product(BEGINNINGS, ENDINGS)]
    random.shuffle(words)
    return {code: f"{words.pop()} {trade}" for code, trade in trades.items()}


COMPANY_NAMES = _company_names()


def name_of(party: str) -> str:
    """Companies go by their codes in the generator. Staff and authorities go by their names."""
    return COMPANY_NAMES.get(party, party)
