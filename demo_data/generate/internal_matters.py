"""Infrequent business with staff, fixed assets and the bank."""

from .chart import Account as A
from .desks import (
    ASSETS,
    CASHIERS,
    CLAIMS,
    GENERAL,
    PAYMENTS,
    PAYROLL,
    TREASURY,
)
from .matter import Matter, Step
from .parties import STAFF

STAFF_MATTERS = (
    Matter(
        16,
        700,
        Step(PAYMENTS, "Travel advance", {A.STAFF_ADVANCES: 100, A.BANK: -100}),
        Step(
            CLAIMS,
            "Travel advance accounted for",
            {A.STAFF_ADVANCES: -100, A.TRAVEL: 78, A.MEALS: 22},
            14,
        ),
        parties=STAFF,
    ),
    Matter(
        5,
        1_500,
        Step(PAYMENTS, "Salary advance", {A.STAFF_ADVANCES: 100, A.BANK: -100}),
        Step(CASHIERS[0], "Salary advance repaid", {A.BANK: 100, A.STAFF_ADVANCES: -100}, 45),
        parties=STAFF,
    ),
    Matter(
        7,
        3_200,
        Step(PAYROLL, "Final pay of a leaver", {A.SALARIES: 100, A.WAGE_TAX: -18, A.BANK: -82}),
    ),
    Matter(
        4, 6_000, Step(PAYROLL, "Sales bonus", {A.INCENTIVES: 100, A.WAGE_TAX: -30, A.BANK: -70})
    ),
    Matter(
        4,
        5_200,
        Step(PAYMENTS, "Recruitment fee", {A.INPUT_VAT: 10, A.TRAINING: 100, A.BANK: -110}),
        parties=("V-345",),
    ),
    Matter(
        2, 3_500, Step(CASHIERS[0], "Training grant received", {A.BANK: 100, A.OTHER_INCOME: -100})
    ),
    Matter(
        30,
        140,
        Step(CLAIMS, "Petty cash vouchers", {A.PETTY_CASH: -100, A.SUPPLIES: 63, A.MEALS: 37}),
        Step(TREASURY, "Petty cash topped up", {A.PETTY_CASH: 100, A.BANK: -100}, 2),
    ),
)

ASSET_MATTERS = (
    Matter(
        14,
        2_600,
        Step(ASSETS, "Computers bought", {A.PAYABLES: -110, A.INPUT_VAT: 10, A.COMPUTERS: 100}),
        Step(PAYMENTS, "Computers paid for", {A.PAYABLES: 110, A.BANK: -110}, 30),
        parties=("V-340",),
        series="SI",
    ),
    Matter(
        5,
        17_000,
        Step(
            ASSETS, "Workshop machine bought", {A.PAYABLES: -110, A.INPUT_VAT: 10, A.MACHINERY: 100}
        ),
        Step(PAYMENTS, "Workshop machine paid for", {A.PAYABLES: 110, A.BANK: -110}, 30),
        parties=("V-341",),
        series="MT",
    ),
    Matter(
        2,
        34_000,
        Step(ASSETS, "Delivery van bought", {A.VEHICLES: 100, A.INPUT_VAT: 10, A.BANK: -110}),
        parties=("V-342",),
        series="VN",
    ),
    Matter(
        3,
        26_000,
        Step(
            ASSETS,
            "Used van sold",
            {
                A.BANK: 33,
                A.VEHICLE_DEPRECIATION: 76,
                A.VEHICLES: -100,
                A.OUTPUT_VAT: -3,
                A.OTHER_INCOME: -6,
            },
        ),
        parties=("V-342",),
    ),
    Matter(
        5,
        2_400,
        Step(ASSETS, "Old computers retired", {A.COMPUTER_DEPRECIATION: 100, A.COMPUTERS: -100}),
    ),
    Matter(
        3,
        3_800,
        Step(GENERAL, "Repair claimed on insurance", {A.OTHER_RECEIVABLES: 100, A.REPAIRS: -100}),
        Step(CASHIERS[0], "Insurance claim settled", {A.BANK: 100, A.OTHER_RECEIVABLES: -100}, 40),
        parties=("V-323",),
        series="CLM",
    ),
)

OFFICE_MATTERS = (
    Matter(
        6,
        90_000,
        Step(TREASURY, "Transfer to savings", {A.SAVINGS: 100, A.BANK: -100}),
        Step(TREASURY, "Transfer from savings", {A.BANK: 100, A.SAVINGS: -100}, 50),
    ),
    Matter(
        11,
        450,
        Step(TREASURY, "Unidentified bank debit", {A.SUSPENSE: 100, A.BANK: -100}),
        Step(
            GENERAL,
            "Bank debit identified as a subscription",
            {A.SOFTWARE: 100, A.SUSPENSE: -100},
            6,
        ),
    ),
    Matter(
        15, 700, Step(GENERAL, "Travel recoded to marketing", {A.MARKETING: 100, A.TRAVEL: -100})
    ),
    Matter(
        9,
        900,
        Step(
            GENERAL, "Supplies recoded to the factory", {A.FACTORY_OVERHEAD: 100, A.SUPPLIES: -100}
        ),
    ),
    Matter(4, 180, Step(GENERAL, "Non-deductible VAT", {A.MEALS: 100, A.INPUT_VAT: -100})),
    Matter(6, 650, Step(TREASURY, "Road tax and tolls", {A.VEHICLE_COSTS: 100, A.BANK: -100})),
    Matter(2, 1_200, Step(TREASURY, "Bank guarantee fee", {A.BANK_FEES: 100, A.BANK: -100})),
)

INTERNAL_MATTERS = (*STAFF_MATTERS, *ASSET_MATTERS, *OFFICE_MATTERS)
