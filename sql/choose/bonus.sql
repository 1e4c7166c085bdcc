-- What the algorithm added to the weight of each earlier link, for filling to add too. $bonus.
SET VARIABLE bonus = $bonus::DOUBLE
