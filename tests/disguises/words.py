"""Headings and labels. Some are in languages that the importer does not know."""

import string

ROLES = [
    "id",
    "date",
    "account",
    "name",
    "type",
    "description",
    "amount",
    "debit",
    "credit",
    "side",
    "balance",
    "line number",
    "row number",
    "foreign amount",
    "tax code",
    "journal",
    "subaccount",
    "hierarchy",
    "currency",
    "tax",
    "tax rate",
    "contra",
    "debit account",
    "credit account",
]
_LANGUAGES = {
    "English": "Entry No|Date|Account|Account Name|Account Type|Description|Amount|Debit|Credit|"
    "D/C|Balance|Line|Row|Foreign Amount|Tax Code|Journal|Sub-account|Account Path|Currency|VAT|"
    "VAT %|Contra Account|Debit Account|Credit Account",
    "American": "Trans #|Posted On|GL Code|GL Title|Category|Memo|Value|Debits|Credits|Dr/Cr|"
    "Running Total|Split|Seq|FX Amount|Tax Key|Source|Subaccount|Account Tree|Ccy|Tax Amount|"
    "Tax Rate|Offset Account|Account Debited|Account Credited",
    "French": "N° écriture|Date|Compte|Intitulé du compte|Type de compte|Libellé|Montant|Débit|"
    "Crédit|Sens|Solde|Ligne|N° ordre|Montant en devise|Code TVA|Journal|Sous-compte|"
    "Arborescence|Devise|TVA|Taux|Contrepartie|Compte débité|Compte crédité",
    "German": "Belegnr|Datum|Konto|Kontobezeichnung|Kontoart|Buchungstext|Betrag|Soll|Haben|S/H|"
    "Saldo|Position|Lfd. Nr.|Fremdwährungsbetrag|Steuerschlüssel|Journal|Unterkonto|Kontenpfad|"
    "Währung|Steuer|Steuersatz|Gegenkonto|Sollkonto|Habenkonto",
    "Spanish": "Asiento|Fecha|Cuenta|Nombre de la cuenta|Tipo de cuenta|Concepto|Importe|Debe|"
    "Haber|D/H|Saldo|Línea|Orden|Importe en divisa|Código IVA|Diario|Subcuenta|Jerarquía|Moneda|"
    "Cuota IVA|% IVA|Contrapartida|Cuenta debe|Cuenta haber",
    "Dutch": "Boekstuk|Datum|Rekening|Rekeningnaam|Rekeningsoort|Omschrijving|Bedrag|Debet|Credit|"
    "D/C|Saldo|Regel|Volgnr|Bedrag vreemde valuta|Btw-code|Dagboek|Subrekening|Rekeningpad|Valuta|"
    "Btw-bedrag|Btw %|Tegenrekening|Debetrekening|Creditrekening",
    "Japanese": "伝票番号|日付|勘定科目|科目名|科目区分|摘要|金額|借方金額|貸方金額|貸借|残高|"
    "行番号|連番|外貨金額|税区分|"
    "仕訳帳|補助科目|科目階層|通貨|消費税額|税率|相手科目|借方科目|貸方科目",
    "Chinese": "凭证号|日期|科目编码|科目名称|科目类别|摘要|金额|借方|贷方|方向|余额|分录号|序号|"
    "原币金额|税码|账簿|明细科目|科目全称|币种|税额|税率|对方科目|借方科目|贷方科目",
    "Polish": "Nr dowodu|Data|Konto|Nazwa konta|Typ konta|Opis|Kwota|Winien|Ma|Strona|Saldo|"
    "Pozycja|Lp.|Kwota w walucie|Kod VAT|Dziennik|Subkonto|Ścieżka konta|Waluta|Kwota VAT|Stawka|"
    "Konto przeciwstawne|Konto Wn|Konto Ma",
    "Turkish": "Fiş No|Tarih|Hesap Kodu|Hesap Adı|Hesap Türü|Açıklama|Tutar|Borç|Alacak|B/A|Bakiye|"
    "Satır|Sıra|Döviz Tutarı|KDV Kodu|Defter|Alt Hesap|Hesap Yolu|Para Birimi|KDV|KDV Oranı|"
    "Karşı Hesap|Borçlu Hesap|Alacaklı Hesap",
}
_ABBREVIATIONS = [
    "Jnl Ref|Dt|Acct|Acct Nm|Acct Typ|Desc|Amnt|Dr Amnt|Cr Amnt|DC|Bal|Ln|Seq|FC Amnt|Tx Cd|Jnl|"
    "Sub Acct|Acct Hier|Cur|Tx Amnt|Tx Pct|Ctr Acct|Dr Acct|Cr Acct",
    "TRX_NO|TRX_DT|ACC_CD|ACC_DSC|ACC_TP|NARR|AMT|DBT_AMT|CRD_AMT|DC_IND|RUN_BAL|LN_NO|REC_NO|"
    "FRGN_AMT|TAX_CD|JRN_CD|SUB_ACC|ACC_PATH|CCY|TAX_AMT|TAX_RT|CONTRA_ACC|DBT_ACC|CRD_ACC",
    "Bel.|Dat.|Kto.|Kto.-Bez.|Kto.-Art|Bu.-Text|Betr.|Sollbetr.|Habenbetr.|S/H|Sld.|Pos.|Lfd.|"
    "FW-Betr.|St.-Schl.|Jnl.|U.-Kto.|Kto.-Pfad|Whg.|USt|USt %|Gkto.|S-Kto.|H-Kto.",
    "N° écr.|Dte|Cpte|Int. cpte|Typ. cpte|Lib.|Mnt|Mnt déb.|Mnt créd.|Sns|Sld|Lig.|Ord.|Mnt dev.|"
    "Cd TVA|Jal|Ss-cpte|Arbo.|Dev.|Mnt TVA|Tx|Cpte ctp.|Cpte déb.|Cpte créd.",
]


def _by_role(text):
    return dict(zip(ROLES, text.split("|"), strict=True))


LANGUAGES = {language: _by_role(text) for language, text in _LANGUAGES.items()}
ABBREVIATIONS = [_by_role(text) for text in _ABBREVIATIONS]
KNOWN_TOTALS = ["Total", "Subtotal", "Summe", "Totaal", "Total général", "合計"]
OTHER_TOTALS = ["Period movement", "Razem", "Toplam", "Yhteensä", "Verkehrszahlen", "Obrat", "***"]
OPENINGS = ["Opening balance", "B/f", "Saldovortrag", "Report", "Devir", "Alkusaldo", "前期繰越"]
WORDINGS = [
    "Rent",
    "Counter takings",
    "Invoice",
    "Supplier paid",
    "Wages",
    "Bank charges",
    "Fuel",
    "Card payment",
    "Repairs",
    "Transfer",
]


def nonsense(rng):
    return "Q" + "".join(rng.choices(string.ascii_lowercase, k=6))


def total_label(rng):
    """A total is called so in words that the importer knows, in others, or in none."""
    return rng.choice([rng.choice(KNOWN_TOTALS), rng.choice(OTHER_TOTALS), ""])
