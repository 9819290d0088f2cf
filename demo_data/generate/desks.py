"""Who posts, and to which journal."""

from typing import NamedTuple


class Desk(NamedTuple):
    user: str
    journal: str


OPENING = Desk("controller", "Opening")
BILLING = Desk("system.billing", "Sales")
CREDIT_CONTROL = Desk("ar.clerk1", "Sales")
CASHIERS = (Desk("ar.clerk1", "Receipts"), Desk("ar.clerk2", "Receipts"))
BILL_CLERKS = (Desk("ap.clerk1", "Purchases"), Desk("ap.clerk2", "Purchases"))
CLAIMS = Desk("ap.clerk2", "Expenses")
PAYMENTS = Desk("ap.lead", "Payments")
WAREHOUSE = Desk("system.warehouse", "Inventory")
COSTING = Desk("cost.accountant", "Inventory")
FACTORY = Desk("system.production", "Production")
PAYROLL = Desk("payroll.admin", "Payroll")
TREASURY = Desk("treasury", "Bank")
ASSETS = Desk("gl.accountant1", "Fixed assets")
GENERAL = Desk("gl.accountant2", "General")
CONTROLLER = Desk("controller", "General")
CLOSE = Desk("gl.accountant1", "Close")
CLOSE_REVIEW = Desk("controller", "Close")
