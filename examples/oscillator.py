import contact

run = contact.solve(
    "p^2/2 + x^2/2 + gamma*u", (0, 20), start={"x": 1}, parameters={"gamma": 0.3}
)
print(f"x({run.t[-1]:g}) = {run['x'][-1]:12.9f}")
