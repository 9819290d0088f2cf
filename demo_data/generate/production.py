"""Works orders keep finished goods at their target level."""

from .chart import Account
from .desks import FACTORY
from .ledger import Ledger, credit, debit, percent, transfer
from .workdays import WORKDAYS, add_workdays

FINISHED_GOODS_TARGET = 700_000_00
ABSORBED_PERCENT_OF_MATERIALS = 50


def post_production(ledger: Ledger) -> None:
    for day in WORKDAYS:
        # Orders under way count as stock, or every day would order the same shortfall again.
        horizon = add_workdays(day, 5)
        while ledger.balance(Account.FINISHED_GOODS, horizon) < FINISHED_GOODS_TARGET:
            order = ledger.number("WO", day)
            materials = ledger.amount(6_500, 0.4)
            issue = transfer(Account.RAW_MATERIALS, Account.WORK_IN_PROGRESS, materials)
            ledger.post(day, FACTORY, f"Materials issued to {order}", issue, reference=order)

            absorbed = percent(materials, ABSORBED_PERCENT_OF_MATERIALS)
            completion = [
                debit(Account.FINISHED_GOODS, materials + absorbed),
                credit(Account.WORK_IN_PROGRESS, materials),
                credit(Account.COSTS_ABSORBED, absorbed),
            ]
            finished = add_workdays(day, ledger.random.randint(2, 5))
            description = f"Works order {order} completed"
            ledger.post(finished, FACTORY, description, completion, reference=order)
