# The cheapest way to meet each market's demand from plants of limited capacity, along the routes that exist.
tables:
  plants: plants.csv
  markets: markets.csv
  routes: { file: routes.csv, key: [plant, market] }
parameters:
  rate: 0.09 # euros for one tonne and one kilometre
  capacity: plants.capacity
variables:
  ship: { over: routes, lower: 0 }
define:
  sent: sumBy(ship, routes.plant, plants.name)
minimize: sum(rate * routes.km * ship)
constraints:
  supply: sent <= capacity
  demand: sumBy(ship, routes.market, markets.name) >= markets.demand
convex: true
