#BeginMacro(inputs)
in : tie sort count judge roll job move
#EndMacro
