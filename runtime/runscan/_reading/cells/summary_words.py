"""The words that start a row of statistics or limits, in lower case."""

from .vocabulary import words

_PUNCTUATION = str.maketrans("-+_.:=：", " " * 7)

# These never name a part.
COMMON_SUMMARIES = words(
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
SUMMARIES = COMMON_SUMMARIES | words(
    """
    x̄ ∑ zwischensumme nennmass nennwert sollmaß obere_toleranz untere_toleranz obere_grenze
    untere_grenze obergrenze untergrenze oberes_abmaß unteres_abmaß médiane étendue sous_total
    tolérance nominale limite_supérieure limite_inférieure valeur_nominale mediana desviación
    mínimo máximo tolerancia límite_superior límite_inferior valor_nominal desvio_padrão
    tolerância limite_superior limite_inferior deviazione_standard dev_std tolleranza
    limite_superiore limite_inferiore standaardafwijking standaarddeviatie nominaal tolerantie
    bovengrens ondergrens medelvärde summa totalt standardavvikelse tolerans gennemsnit
    gjennomsnitt middelværdi standardafvigelse standardavvik i_alt keskiarvo keskihajonta yhteensä
    nimellismitta toleranssi yläraja alaraja średnia razem ogółem odchylenie_standardowe nominał
    tolerancja maksimum průměr celkem součet priemer spolu směrodatná_odchylka jmenovitá_hodnota
    átlag összesen összeg szórás névleges tűrés abatere_standard toleranță povprečje skupaj
    prosjek ukupno ortalama toplam standart_sapma rata_rata jumlah trung_bình tổng
    среднее_значение итог всего медиана минимум максимум размах ско номинал допуск
    стандартное_отклонение верхний_допуск нижний_допуск верхний_предел нижний_предел
    верхняя_граница нижняя_граница середнє разом всього сума номінал средно общо μέσος_όρος
    μέση_τιμή σύνολο τυπική_απόκλιση ανοχή ממוצע סה"כ סה״כ סכום סטיית_תקן المتوسط متوسط المعدل
    المجموع الإجمالي الانحراف_المعياري میانگین औसत कुल माध्य ค่าเฉลี่ย เฉลี่ย รวม ผลรวม ค่าสูงสุด
    ค่าต่ำสุด 平均値 平均值 均值 總計 総計 小計 小计 总和 最大値 最小値 最大值 最小值 中央値
    中位数 標準偏差 标准偏差 标准差 標準差 极差 設計値 基準値 規格値 公称値 目標値 标称值 標稱值
    名义值 理论值 目标值 公差 上限公差 下限公差 上公差 下公差 上限 下限 上限値 下限値 上限值
    下限值 規格上限 規格下限 规格上限 规格下限 上偏差 下偏差 평균 평균값 합계 총계 소계 표준편차
    최대값 최소값 최댓값 최솟값 기준값 설계값 공칭값 공차 상한 하한 상한공차 하한공차 상한값
    하한값
    """
)
# These may as well be somebody's name or a code.
DOUBTFUL_SUMMARIES = words(
    """
    max min n s r sd se cv cp pp σ var range count sigma media mittel soll medel
    medie som soma minimo massimo maks мин макс 最大 最小 範囲 范围 최대 최소 범위
    """
)


def summary_word(cell: str) -> str:
    """The words of "Std. dev. (mm)" or "Mean: 12.5" that may name a statistic."""
    text = cell[:40].lower().replace("（", "(").partition("(")[0]
    found = text.translate(_PUNCTUATION).split()
    if len(found) > 1 and " ".join(found[:2]) in SUMMARIES:
        return " ".join(found[:2])
    if len(found) > 1 and found[0] not in SUMMARIES and not any(c in cell for c in ":="):
        return ""
    return found[0] if found else ""
