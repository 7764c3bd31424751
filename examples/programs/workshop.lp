\ How many doors and windows should a workshop make in a week?
Maximize
 profit: 3 doors + 5 windows
Subject To
 metal:    doors              <= 4
 wood:              2 windows <= 12
 assembly: 3 doors + 2 windows <= 18
End
