-- One row if a page holds more than $most of the visits. $visits is their total.
SELECT item, visits, visits / $visits AS share FROM pages WHERE visits > $most * $visits
