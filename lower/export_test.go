package lower

// LowerWritingOut is Lower with a running sum after every so many periods, so that small models have some.
var LowerWritingOut = lower
