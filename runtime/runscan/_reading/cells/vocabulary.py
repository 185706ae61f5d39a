"""The words that give a cell a meaning. All are in lower case."""


def _words(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


MISSING = _words(
    """
    na n/a n.a. n.a n/d n.d. nd nan -nan +nan nan(ind) -nan(ind) <na> nat null (null) none nil
    missing (missing) (blank) no_data no_value not_measured \\n . .. ... * ** *** - -- --- ---- – —
    ? #n/a #n/a! #na #nv #n/d #n/b k.a. n.v.
    """
) | {""}

# What instruments write in place of a value, and nobody uses as a column's name.
FAULTS = _words("err ovf ovld overload overflow ol invalid fail failed inf -inf +inf infinity")

UNITS = _words(
    """
    % ‰ ° " ″ ppm ppb pct percent nm µm μm um mm cm dm m km in inch inches mil mils thou ft micron
    microns µg μg ug mg g kg t lb lbs oz ns µs μs us ms s sec min h hr hrs d days µl μl ul ml cl dl
    l cc gal n kn mn lbf kgf ncm pa hpa kpa mpa gpa bar mbar psi ksi torr mmhg °c °f ºc ºf ℃ ℉ c f
    k degc degf deg rad µv μv uv mv v kv vdc vac µa μa ua ma a mw w kw wh kwh j kj ω kω mω ohm ohms
    kohm mohm pf nf µf μf uf mh hz khz mhz ghz rpm db dbm lx lux cp cps cst mol mmol hrc hv hb rh
    %rh ph pcs count counts unit units $ € £ ¥ eur usd gbp
    """
)

# Words that start a row of statistics or limits and never name a part.
SUMMARIES = _words(
    """
    mean average avg median total totals subtotal grand_total grand_mean overall sum std stdev
    stddev std_dev std_deviation st_dev standard_deviation variance minimum maximum cpk ppk ucl
    lcl usl lsl xbar x_bar summary statistics mittelwert durchschnitt summe gesamt gesamtergebnis
    standardabweichung stabw spannweite anzahl moyenne somme écart_type promedio suma somma totale
    média gemiddelde totaal среднее итого сумма 平均 合計 合计 总计
    nominal target tol tolerance upper_tol lower_tol upper_tolerance lower_tolerance upper_limit
    lower_limit upper_spec lower_spec sollwert nennmaß toleranz
    """
)
# Words that may start such a row, or be somebody's name or a code.
DOUBTFUL_SUMMARIES = _words("max min n s r sd se cv cp pp var range count sigma media mittel")

TIME_NAMES = _words(
    """
    date time datetime timestamp stamp year month week day hour minute second seconds elapsed epoch
    t datum zeit uhrzeit zeitstempel jahr monat woche tag fecha hora año heure année
    """
)
NUMBERING_NAMES = _words("# id no nr num number index idx nummer sn serial seq sequence n° nº №")
IDENTIFIER_NAMES = NUMBERING_NAMES | _words(
    """
    part piece item sample subgroup group batch lot run row obs observation point record order
    sweep scan shot trial test specimen wafer unnamed teil probe stichprobe charge los muestra lote
    pièce échantillon
    """
)
CATEGORY_NAMES = _words(
    "machine line shift operator cavity station tool spindle head channel maschine schicht nest"
)

MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan ene gen",
            "feb fév fev",
            "mar mär mrz",
            "apr avr abr",
            "may mai mag mei",
            "jun juin giu",
            "jul juil lug",
            "aug aoû ago",
            "sep set",
            "oct okt ott out",
            "nov",
            "dec dez déc dic",
        ),
        start=1,
    )
    for name in names.split()
}
