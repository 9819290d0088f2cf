"""The chart of accounts."""

from enum import Enum

FIRST_INCOME_STATEMENT_NUMBER = 4000


class Account(Enum):
    def __init__(self, number: int, title: str, account_type: str) -> None:
        self.number = number
        self.title = title
        self.account_type = account_type

    @property
    def on_balance_sheet(self) -> bool:
        return self.number < FIRST_INCOME_STATEMENT_NUMBER

    BANK = 1000, "Operating bank account", "Cash"
    PAYROLL_BANK = 1010, "Payroll bank account", "Cash"
    SECOND_BANK = 1015, "Second bank account", "Cash"
    SAVINGS = 1020, "Savings account", "Cash"
    PETTY_CASH = 1050, "Petty cash", "Cash"

    RECEIVABLES = 1100, "Trade receivables", "Receivables"
    EXPORT_RECEIVABLES = 1110, "Trade receivables, export", "Receivables"
    OTHER_RECEIVABLES = 1150, "Other receivables", "Receivables"
    DOUBTFUL_DEBTS = 1190, "Allowance for doubtful debts", "Receivables"

    MERCHANDISE = 1200, "Goods for resale", "Inventory"
    RAW_MATERIALS = 1210, "Raw materials", "Inventory"
    WORK_IN_PROGRESS = 1220, "Work in progress", "Inventory"
    FINISHED_GOODS = 1230, "Finished goods", "Inventory"
    OBSOLESCENCE = 1290, "Allowance for obsolete stock", "Inventory"

    PREPAID_INSURANCE = 1300, "Prepaid insurance", "Other current assets"
    PREPAID_SOFTWARE = 1310, "Prepaid software", "Other current assets"
    STAFF_ADVANCES = 1320, "Staff advances", "Other current assets"
    VENDOR_ADVANCES = 1330, "Advances to vendors", "Other current assets"
    DEPOSITS_PAID = 1340, "Deposits paid", "Other current assets"
    CARD_CLEARING = 1350, "Card receipts clearing", "Other current assets"
    IN_TRANSIT = 1360, "Funds in transit", "Other current assets"
    SUSPENSE = 1390, "Suspense", "Other current assets"

    MACHINERY = 1500, "Machinery", "Fixed assets"
    VEHICLES = 1510, "Vehicles", "Fixed assets"
    COMPUTERS = 1520, "Computers and office equipment", "Fixed assets"
    UNDER_CONSTRUCTION = 1530, "Assets under construction", "Fixed assets"
    MACHINERY_DEPRECIATION = 1600, "Accumulated depreciation, machinery", "Fixed assets"
    VEHICLE_DEPRECIATION = 1610, "Accumulated depreciation, vehicles", "Fixed assets"
    COMPUTER_DEPRECIATION = 1620, "Accumulated depreciation, computers", "Fixed assets"

    PAYABLES = 2000, "Trade payables", "Payables"
    IMPORT_PAYABLES = 2010, "Trade payables, import", "Payables"
    NOT_INVOICED = 2020, "Goods received, not invoiced", "Payables"
    CLAIMS_PAYABLE = 2030, "Expense claims payable", "Payables"
    COMPANY_CARD = 2040, "Company credit card", "Payables"

    OUTPUT_VAT = 2100, "Output VAT", "Tax"
    INPUT_VAT = 2110, "Input VAT", "Tax"
    VAT_PAYABLE = 2120, "VAT payable", "Tax"
    INCOME_TAX_PAYABLE = 2150, "Income tax payable", "Tax"

    NET_PAY = 2200, "Net pay clearing", "Payroll liabilities"
    WAGE_TAX = 2210, "Wage tax withheld", "Payroll liabilities"
    SOCIAL_SECURITY_DUE = 2220, "Social security payable", "Payroll liabilities"
    PENSION_DUE = 2230, "Pension contributions payable", "Payroll liabilities"
    HEALTH_PLAN_DUE = 2240, "Health plan payable", "Payroll liabilities"
    ACCRUED_WAGES = 2250, "Accrued wages", "Payroll liabilities"

    ACCRUED_EXPENSES = 2300, "Accrued expenses", "Other liabilities"
    CUSTOMER_DEPOSITS = 2310, "Customer deposits", "Other liabilities"
    WARRANTY_PROVISION = 2320, "Warranty provision", "Other liabilities"
    UNAPPLIED_RECEIPTS = 2330, "Unapplied receipts", "Other liabilities"
    DIVIDENDS_PAYABLE = 2340, "Dividends payable", "Other liabilities"
    SHORT_LOAN = 2400, "Short-term bank loan", "Other liabilities"

    TERM_LOAN = 2500, "Term loan", "Long-term liabilities"
    EQUIPMENT_LOAN = 2510, "Equipment loan", "Long-term liabilities"

    SHARE_CAPITAL = 3000, "Share capital", "Equity"
    RETAINED_EARNINGS = 3100, "Retained earnings", "Equity"

    RESALE_SALES = 4000, "Sales of goods for resale", "Revenue"
    PRODUCT_SALES = 4010, "Sales of own products", "Revenue"
    SERVICE_SALES = 4020, "Installation and repair services", "Revenue"
    FREIGHT_CHARGED = 4030, "Freight charged to customers", "Revenue"
    SALES_RETURNS = 4100, "Returns and allowances", "Revenue"
    DISCOUNTS_ALLOWED = 4110, "Discounts allowed", "Revenue"

    RESALE_COST = 5000, "Cost of goods for resale", "Cost of sales"
    PRODUCT_COST = 5010, "Cost of own products", "Cost of sales"
    DIRECT_LABOUR = 5100, "Direct labour", "Cost of sales"
    FACTORY_OVERHEAD = 5110, "Factory overhead", "Cost of sales"
    COSTS_ABSORBED = 5120, "Labour and overhead absorbed", "Cost of sales"
    FREIGHT_IN = 5200, "Inbound freight and duty", "Cost of sales"
    PRICE_VARIANCE = 5210, "Purchase price variance", "Cost of sales"
    DISCOUNTS_RECEIVED = 5220, "Discounts and rebates received", "Cost of sales"
    STOCK_LOSSES = 5300, "Stock losses and write-downs", "Cost of sales"

    SALARIES = 6000, "Salaries and wages", "Operating expenses"
    OVERTIME = 6010, "Overtime", "Operating expenses"
    INCENTIVES = 6020, "Commissions and bonuses", "Operating expenses"
    SOCIAL_SECURITY = 6030, "Employer social security", "Operating expenses"
    PENSION = 6040, "Employer pension", "Operating expenses"
    HEALTH_PLAN = 6050, "Health plan", "Operating expenses"
    TRAINING = 6060, "Training and recruitment", "Operating expenses"
    RENT = 6100, "Rent", "Operating expenses"
    UTILITIES = 6110, "Utilities", "Operating expenses"
    REPAIRS = 6120, "Repairs and maintenance", "Operating expenses"
    INSURANCE = 6130, "Insurance", "Operating expenses"
    FREIGHT_OUT = 6200, "Outbound freight", "Operating expenses"
    MARKETING = 6210, "Marketing", "Operating expenses"
    TRAVEL = 6220, "Travel", "Operating expenses"
    MEALS = 6230, "Meals and entertainment", "Operating expenses"
    VEHICLE_COSTS = 6240, "Vehicle running costs", "Operating expenses"
    SOFTWARE = 6300, "Software and telecoms", "Operating expenses"
    SUPPLIES = 6310, "Office and warehouse supplies", "Operating expenses"
    PROFESSIONAL_FEES = 6320, "Professional fees", "Operating expenses"
    BANK_FEES = 6330, "Bank and card fees", "Operating expenses"
    BAD_DEBTS = 6400, "Bad debts", "Operating expenses"
    WARRANTY = 6410, "Warranty costs", "Operating expenses"
    DEPRECIATION = 6500, "Depreciation", "Operating expenses"

    INTEREST_INCOME = 7000, "Interest income", "Non-operating"
    OTHER_INCOME = 7010, "Other income and disposal gains", "Non-operating"
    INTEREST = 7100, "Interest expense", "Non-operating"
    REALISED_FX = 7200, "Realised exchange gains and losses", "Non-operating"
    UNREALISED_FX = 7210, "Unrealised exchange gains and losses", "Non-operating"
    INCOME_TAX = 7900, "Income tax expense", "Non-operating"
