import bakery
import pandas

oven = bakery.Oven(capacity=12)
oven.inject(5, "dough", 20)
oven.inject(45, "dough", 10)
oven.run_until(240)
print(pandas.DataFrame(oven.outputs("bread")))
